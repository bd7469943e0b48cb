using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Coppice.Testing.Processes;

namespace Coppice.EndToEnd.Tests;

public sealed class TelemetryTests(SharedCluster shared)
{
    private ApiClient Api => shared.Cluster.Api;

    [Fact]
    public async Task The_stored_spans_of_a_job_also_arrive_at_an_otlp_endpoint()
    {
        string job = await Api.SubmitAsync(await Api.UploadAsync(Samples.Points(2_500)), Samples.PathMinK(300));
        await Api.JobEndAsync(job);

        var trace = await Api.GetAsync<TraceInfo>($"jobs/{job}/trace");

        Assert.Contains(trace.Spans, span => span.Name == "k-range");
        foreach (var span in trace.Spans)
            await Wait.UntilAsync(
                () => shared.Collector.Has("traces", Identity(trace, span), Encoding.UTF8.GetBytes(span.Service)), $"{span}");
    }

    [Fact]
    public async Task Each_job_of_a_batch_has_its_own_trace_that_links_to_the_submission()
    {
        var job = new BatchJob(await Api.UploadAsync(Samples.Points(50)), Samples.PathMinK(500));
        string batch = await Api.SubmitAsync(new BatchRequest { Jobs = [job, job] });
        await Api.BatchEndAsync(batch);

        var jobs = await Api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}");
        var traces = await Task.WhenAll(jobs.Items.Select(item => Api.GetAsync<TraceInfo>($"jobs/{item.Id}/trace")));

        string submission = Assert.Single(traces.Select(trace => trace.Spans[0].Attributes["link.trace_id"]).Distinct());
        Assert.Equal(3, traces.Select(trace => trace.TraceId).Append(submission).Distinct().Count());
        await Wait.UntilAsync(
            () => shared.Collector.Has("traces", Identity(traces[1], traces[1].Spans[0]), Convert.FromHexString(submission)));
        await Wait.UntilAsync(() => shared.Collector.Has(
            "logs", Encoding.UTF8.GetBytes($"Accepted batch {batch} "), Convert.FromHexString(submission)));
    }

    [Fact]
    public async Task Schedulers_and_workers_give_metrics_to_a_key_holder_and_by_otlp()
    {
        string job = await Api.SubmitAsync(await Api.UploadAsync(Samples.Points(50)), Samples.PathMinK(500));
        await Api.JobEndAsync(job);
        var worker = shared.Cluster.FindWorker((await Api.TasksAsync(job))[0].Worker)!;

        string metrics = await MetricsWithAsync(
            worker.Api, "coppice_job_solve_seconds_count", "coppice_jobs_finished_total{[^}]*succeeded\"} [1-9]");

        Assert.Matches("coppice_worker_slots{[^}]*} 2", metrics);
        Assert.DoesNotContain(job, metrics, StringComparison.Ordinal);
        await MetricsWithAsync(Api, "coppice_backlog_tasks{[^}]*queued\"} 0");
        using var stranger = new ApiClient(worker.Url);
        Assert.Equal(HttpStatusCode.Unauthorized, await stranger.StatusOfAsync("/metrics"));
        await Wait.UntilAsync(() => shared.Collector.Has("metrics", "coppice.worker.slots.busy"u8.ToArray()));
    }

    [Fact]
    public async Task Each_signal_goes_to_its_own_endpoint_by_its_own_protocol()
    {
        using var folder = new Scratch();
        await using var collector = new Collector();
        await collector.StartAsync();
        var own = ((string[])["TRACES", "METRICS", "LOGS"]).SelectMany(signal => new (string, string?)[]
        {
            ($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT", $"{collector.Url}/v1/only-{signal}"),
            ($"OTEL_EXPORTER_OTLP_{signal}_PROTOCOL", "http/protobuf"),
        });
        await using var server = await CoppiceProcess.ServeAsync(
            folder.Path, [.. own, ("OTEL_BSP_SCHEDULE_DELAY", "200"), ("OTEL_BLRP_SCHEDULE_DELAY", "200"), ("OTEL_METRIC_EXPORT_INTERVAL", "500")]);

        await server.Api.SubmitAsync(
            new BatchRequest { Jobs = [new BatchJob(await server.Api.UploadAsync(Samples.Points(50)), Samples.PathMinK(500))] });

        await Wait.UntilAsync(() => collector.Has("only-TRACES", "dispatch"u8.ToArray()));
        await Wait.UntilAsync(() => collector.Has("only-METRICS", "coppice.worker.slots"u8.ToArray()));
        await Wait.UntilAsync(() => collector.Has("only-LOGS", "Accepted batch"u8.ToArray()));
    }

    /// <summary>Counters follow the commit and gauges are cached for a second, so a scrape may lag behind the API.</summary>
    private static Task<string> MetricsWithAsync(ApiClient host, params string[] patterns) => Wait.ForAsync(
        () => host.TextAsync("/metrics"), text => patterns.All(pattern => Regex.IsMatch(text, pattern)), what: string.Join(" and ", patterns));

    /// <summary>A span's first two fields on the wire: its trace id, and then its own id as field 2 of 8 bytes.</summary>
    private static byte[] Identity(TraceInfo trace, SpanInfo span) => Convert.FromHexString($"{trace.TraceId}1208{span.SpanId}");
}
