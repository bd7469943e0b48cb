using System.Net;
using System.Text.Json;

namespace Coppice.Scheduler.Tests.Routes;

[Collection(nameof(OpenServer))]
public sealed class BatchRoutesTests(OpenServer server)
{
    private ApiClient Api => server.Api;

    [Fact]
    public async Task A_sweep_makes_a_job_for_each_combination_in_order()
    {
        string other = await Api.UploadAsync(Samples.Points(20));
        string batch = await Api.SubmitAsync(new BatchRequest
        {
            Sweep = new Sweep
            {
                Instances = [server.Instance, other],
                Problem = Samples.Json(new { shape = "path", algorithm = "path-min-k" }),
                Bounds = [Samples.Json(400), Samples.Json(new { distance = 800 })],
                Seeds = [1, 2, 3],
            },
        });

        Assert.True(await Api.BatchEndAsync(batch) is { Total: 12, Succeeded: 12, FinishedAt: not null });

        var lines = await Api.ResultsAsync(batch, TestContext.Current.CancellationToken)
            .ToListAsync(TestContext.Current.CancellationToken);
        Assert.Equal(
            from instance in new[] { server.Instance, other }
            from bound in (int[])[400,
                800]
            from seed in (int[])[1, 2, 3]
            select (instance, bound, seed),
            lines.Select(line => (
                line.GetProperty("instance").GetString()!,
                line.GetProperty("result").GetProperty("parts")[0].GetProperty("bounds").GetProperty("distance").GetInt32(),
                line.GetProperty("problem").GetProperty("seed").GetInt32())));
    }

    [Fact]
    public async Task One_bad_job_refuses_the_whole_batch_and_is_named()
    {
        var jobs = Enumerable.Repeat(server.SmallJob, 3_000).ToArray();
        jobs[2_017] = server.SmallJob with { Problem = Samples.Json(new { bounds = new { height = 5 } }) };
        jobs[2_500] = server.SmallJob with { Instance = "0123" };
        string before = await Api.TextAsync("batches");

        var problem = await Api.SendAsync(HttpMethod.Post, "batches", new BatchRequest { Jobs = jobs })
            .IsProblemAsync(HttpStatusCode.BadRequest, "jobs[2017]: There is no weight 'height'");

        Assert.Equal((2_017, "bounds"), (problem.GetProperty("job").GetInt32(), problem.GetProperty("option").GetString()));
        Assert.Equal(before, await Api.TextAsync("batches"));
    }

    [Fact]
    public async Task A_sweep_of_over_a_million_jobs_is_too_large()
    {
        var sweep = new Sweep { Instances = [.. Enumerable.Repeat(server.Instance, 1_001)], Seeds = [.. Enumerable.Repeat(1L, 1_000)] };

        await Api.SendAsync(HttpMethod.Post, "batches", new BatchRequest { Sweep = sweep })
            .IsProblemAsync(HttpStatusCode.RequestEntityTooLarge, "1,000,000");
    }

    [Fact]
    public async Task Results_stream_past_a_page_and_a_name_stays_text_in_the_csv()
    {
        string batch = await Api.SubmitAsync(
            new BatchRequest { Jobs = Enumerable.Repeat(server.SmallJob with { Name = "=1+1, \"ok\"" }, 1_200) });
        await Api.BatchEndAsync(batch);

        string[] lines = (await Api.TextAsync($"batches/{batch}/results?format=csv"))
            .Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(Enumerable.Range(0, 1_200).Select(index => $"{index}"), lines.Skip(1).Select(line => line.Split(',')[1]));
        Assert.Contains($",\"'=1+1, \"\"ok\"\"\",{server.Instance},succeeded,", lines[1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"shape": "tour", "bounds": 1e6}""", "count", "Fewest tours proved")]
    [InlineData("""{"parts": 1, "minimise": "total"}""", "totalWeight", "Least total proved")]
    [InlineData("""{"parts": 50}""", "maxWeight", "Lightest heaviest part proved")]
    public async Task The_summary_the_csv_and_the_list_give_the_results_total_and_say_what_is_proved(string problem, string objective, string proof)
    {
        string batch = await Api.SubmitAsync(new BatchRequest { Jobs = [new BatchJob(server.Instance, JsonElement.Parse(problem))] });
        await Api.BatchEndAsync(batch);

        var job = Assert.Single((await Api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}")).Items);
        double total = (await Api.GetAsync<JsonElement>($"jobs/{job.Id}/result")).GetProperty("parts").EnumerateArray()
            .Sum(part => part.GetProperty("weights").GetProperty("distance").GetDouble());

        Assert.Equal(("optimal", objective), (job.Summary!.Status, job.Summary.Objective));
        Assert.Equal(total, job.Summary.TotalWeight!.Value, tolerance: 1e-6);
        Assert.Matches($",problem,totalWeight,objective,.*\r\n.*,{job.Summary.TotalWeight},{objective},auto,",
            await Api.TextAsync($"batches/{batch}/results?format=csv"));
        Assert.Contains($">{proof}<", await Api.TextAsync($"/batches/{batch}"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_batch_is_paged_cancelled_retried_and_deleted()
    {
        string batch = await Api.SubmitAsync(server.Tomorrow(5));
        var first = await Api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}&limit=3");
        var second = await Api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}&limit=3&cursor={first.Next}");
        Assert.Equal([0, 1, 2, 3, 4], first.Items.Concat(second.Items).Select(job => job.Index));
        Assert.Null(second.Next);
        string job = first.Items[1].Id;
        await Api.SendAsync(HttpMethod.Get, $"jobs/{job}/result").IsProblemAsync(HttpStatusCode.Conflict, "queued");
        await Api.SendAsync(HttpMethod.Delete, $"jobs/{job}").IsProblemAsync(HttpStatusCode.Conflict, "cancel it first");
        await Api.SendAsync(HttpMethod.Delete, $"batches/{batch}").IsProblemAsync(HttpStatusCode.Conflict, "cancel it first");

        Assert.Equal(1, (await Api.PostAsync<Changed>($"jobs/{job}/cancel")).Jobs);
        Assert.Equal(job, Assert.Single((await Api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}&state=cancelled")).Items).Id);
        Assert.Equal(4, (await Api.PostAsync<Changed>($"batches/{batch}/cancel", idempotencyKey: "cancel")).Jobs);
        Assert.Equal(0, (await Api.PostAsync<Changed>($"batches/{batch}/retry?state=failed")).Jobs);
        Assert.Equal(5, (await Api.PostAsync<Changed>($"batches/{batch}/retry")).Jobs);
        // A cancel that is resent late does not undo the retry.
        Assert.Equal(4, (await Api.PostAsync<Changed>($"batches/{batch}/cancel", idempotencyKey: "cancel")).Jobs);
        Assert.Equal(5, (await Api.BatchEndAsync(batch)).Succeeded);

        (await Api.SendAsync(HttpMethod.Delete, $"jobs/{job}")).EnsureSuccessStatusCode();
        Assert.True(await Api.BatchAsync(batch) is { Total: 4, Succeeded: 4 });
        (await Api.SendAsync(HttpMethod.Delete, $"batches/{batch}")).EnsureSuccessStatusCode();
        Assert.Equal(HttpStatusCode.NotFound, await Api.StatusOfAsync($"batches/{batch}"));
        Assert.Equal(HttpStatusCode.NotFound, await Api.StatusOfAsync($"jobs/{first.Items[0].Id}"));
    }
}
