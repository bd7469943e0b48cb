using System.Globalization;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Formats.Covers;
using Coppice.Formats.Json;
using Coppice.Formats.Storage;
using Coppice.Formats.Writing;
using Coppice.Persistence;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Schema;
using Coppice.Scheduler.Comparisons;
using Coppice.Scheduler.Instances;
using Coppice.Solvers;
using Microsoft.AspNetCore.WebUtilities;

namespace Coppice.Scheduler.Downloads;

/// <summary>
/// Streams a batch, a job to a line. It reads a page at a time, and holds no connection while a slow client catches up.
/// </summary>
internal sealed class BatchResults(JobQueries jobs, JobListing listing, InstanceStore store, InstanceCache<Instance> cache, RenderQueue queue)
{
    private const int PageSize = 500;

    /// <summary>Each job as <c>GET /jobs/{id}</c> gives it, with its whole <c>result</c>.</summary>
    public async Task WriteJsonLinesAsync(long batch, JobState? state, PipeWriter output, CancellationToken cancellation)
    {
        await foreach (var page in PagesAsync(batch, state, cancellation))
        {
            var headers = (await store.HeadersAsync(page.Select(job => job.Instance), cancellation)).ToDictionary(header => header.Id);
            foreach (var chunk in InstanceChunks.Split(page, job => headers[job.Instance]))
            {
                await using var lines = new FileBufferingWriteStream(Uploads.MemoryBytes);
                using (await queue.EnterAsync(chunk.Select(job => headers[job.Instance]).MaxBy(header => header.Memory)!, cancellation))
                    await WriteLinesAsync(lines, batch, chunk, cancellation);
                await lines.DrainBufferAsync(output, cancellation);
            }
        }
        await output.FlushAsync(cancellation);
    }

    /// <summary>Each job's figures, without its parts. New columns go last, for programs that read them by position.</summary>
    public async Task WriteCsvAsync(long batch, JobState? state, PipeWriter output, CancellationToken cancellation)
    {
        Encoding.UTF8.GetBytes("id,index,name,instance,state,status,count,maxWeight,lowerBound,seconds,error,problem,totalWeight,objective,"
            + "algorithm,bestLowerBound,ratio,meanRatio,worstRatio\r\n", output);
        await output.FlushAsync(cancellation);
        var comparison = await AlgorithmComparison.OfAsync(listing, JobRange.OfBatch(batch, Api.MaxBatchJobs), cancellation);
        await foreach (var page in PagesAsync(batch, state, cancellation))
        {
            foreach (var job in page)
                Encoding.UTF8.GetBytes($"{Figures(job)},{Ratios(job, comparison)}\r\n", output);
            await output.FlushAsync(cancellation);
        }
        await output.FlushAsync(cancellation);
    }

    private static string Figures(JobInfo job) => string.Create(CultureInfo.InvariantCulture,
        $"{job.Id},{job.Index},{CsvCell.Escape(job.Name)},{job.Instance},{job.State.Text()},{job.Summary?.Status},"
        + $"{job.Summary?.Count},{job.Summary?.MaxWeight},{job.Summary?.LowerBound},{job.Summary?.Seconds},"
        + $"{CsvCell.Escape(job.Error ?? "")},{CsvCell.Escape(job.Problem.GetRawText())},{job.Summary?.TotalWeight},{job.Summary?.Objective}");

    private static string Ratios(JobInfo job, AlgorithmComparison comparison)
    {
        var (algorithm, bound, ratio, score) = comparison.Of(job);
        return string.Create(CultureInfo.InvariantCulture, $"{CsvCell.Escape(algorithm)},{bound},{ratio},{score?.MeanRatio},{score?.Worst?.Ratio}");
    }

    private static void WriteLine(Utf8JsonWriter json, JobInfo job, byte[]? result, Lazy<Instance> instance)
    {
        json.WriteStartObject();
        using (var fields = JsonSerializer.SerializeToDocument(job, Api.Json))
        {
            foreach (var field in fields.RootElement.EnumerateObject())
                field.WriteTo(json);
        }
        json.WritePropertyName("result");
        if (result is null)
            json.WriteNullValue();
        else
            ResultJson.Write(json, ResultBlob.Read(result), instance.Value);
        json.WriteEndObject();
        json.Flush();
        json.Reset();
    }

    private async Task WriteLinesAsync(Stream lines, long batch, List<JobInfo> chunk, CancellationToken cancellation)
    {
        var instances = await cache.GetAsync(chunk.Select(job => job.Instance), cancellation);
        var results = await jobs.ResultsAsync(chunk.Select(job => Ids.JobAt(batch, job.Index)), cancellation);
        await using var json = new Utf8JsonWriter(lines, JsonWriting.Plain);
        foreach (var job in chunk)
        {
            WriteLine(json, job, results.GetValueOrDefault(Ids.JobAt(batch, job.Index)), instances[job.Instance]);
            lines.Write("\n"u8);
        }
    }

    private async IAsyncEnumerable<IReadOnlyList<JobInfo>> PagesAsync(
        long batch, JobState? state, [EnumeratorCancellation] CancellationToken cancellation)
    {
        long? cursor = null;
        do
        {
            var page = await jobs.ListAsync(batch, state, cursor, PageSize, cancellation);
            yield return page.Items;
            cursor = page.Next is null ? null : Ids.ParseJob(page.Next);
        }
        while (cursor is not null);
    }
}
