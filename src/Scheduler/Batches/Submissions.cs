using System.Diagnostics;
using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Persistence;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Tracing;

namespace Coppice.Scheduler.Batches;

/// <summary>Accepts jobs and batches. A refusal is an exception that <see cref="Refusal.Of"/> explains, and stores nothing.</summary>
internal sealed partial class Submissions(
    JobChecker checker, BatchWriter writer, IdempotencyStore idempotency, SchedulerOptions options, ILogger<Submissions> logger)
{
    /// <returns>The job's public id.</returns>
    public async Task<string> SubmitAsync(JobRequest request, IdempotentRequest? idempotent, CancellationToken cancellation)
    {
        using var span = Spans.Start(Spans.Submit, ActivityKind.Internal);
        var jobs = await checker.CheckAsync(
            [RequestedJob.Of(request.Instance, request.Problem, request.Name)], place: null, cancellation);
        var batch = new NewBatch(jobs, span.Context, span.StartTimeUtc)
        {
            Listed = false,
            Priority = Priorities.Check(request.Priority ?? 0),
            Idempotency = idempotent,
        };
        string id = Ids.Job(Ids.JobAt(await writer.AddAsync(batch, options.MaxQueuedJobs, cancellation), 0));
        span.SetTag(Spans.JobTag, id);
        LogJob(id, span.TraceId);
        return id;
    }

    /// <returns>The batch's public id.</returns>
    public async Task<string> SubmitAsync(BatchBody request, IdempotentRequest? idempotent, CancellationToken cancellation)
    {
        if (await idempotency.FindAsync(idempotent, cancellation) is { } earlier)
            return Ids.Batch(earlier);
        using var span = Spans.Start(Spans.Submit, ActivityKind.Internal);
        var batch = new NewBatch(await CheckAsync(request, cancellation), span.Context, span.StartTimeUtc)
        {
            Name = Labels.Check(request.Name),
            Priority = Priorities.Check(request.Priority ?? 0),
            StartAt = request.StartAt,
            Sweep = request.Sweep is null ? null : JsonSerializer.Serialize(request.Sweep, Api.Json),
            Idempotency = idempotent,
        };
        string id = Ids.Batch(await writer.AddAsync(batch, options.MaxQueuedJobs, cancellation));
        span.SetTag(Spans.BatchTag, id);
        LogBatch(id, batch.Jobs.Count, span.TraceId);
        return id;
    }

    /// <summary>The jobs that the request would make.</summary>
    public async Task<List<NewJob>> CheckAsync(BatchBody request, CancellationToken cancellation)
    {
        Labels.Check(request.Name);
        Priorities.Check(request.Priority ?? 0);
        var jobs = request switch
        {
            { Jobs.Count: > 0, Sweep: null } => request.Jobs.Requested,
            { Jobs: null, Sweep: { } sweep } => SweepExpansion.Expand(sweep, options.MaxBodyBytes),
            _ => throw Refusal.Invalid("jobs", "A batch needs either 'jobs', with at least one, or 'sweep'."),
        };
        if (jobs.Count > options.MaxQueuedJobs)
            throw Refusal.TooLarge($"The batch has {jobs.Count} jobs, and this server queues no more than {options.MaxQueuedJobs}.");
        return await checker.CheckAsync(
            jobs,
            index => request.Sweep is null ? $"jobs[{index}]" : $"jobs[{index}] of the sweep, {Shorten(jobs[index].Problem!)}",
            cancellation,
            onlySuited: SweepExpansion.TriesAllAlgorithms(request.Sweep));
    }

    private static string Shorten(string text) => text.Length <= 200 ? text : $"{text[..200]}...";

    [LoggerMessage(LogLevel.Debug, "Accepted job {Job}, trace {TraceId}")]
    private partial void LogJob(string job, ActivityTraceId traceId);

    [LoggerMessage(LogLevel.Information, "Accepted batch {Batch} of {Jobs} jobs, trace {TraceId}")]
    private partial void LogBatch(string batch, int jobs, ActivityTraceId traceId);
}
