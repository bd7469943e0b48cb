using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Formats;
using Coppice.Formats.Writing;
using Coppice.Persistence;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Tracing;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Downloads;
using Coppice.Scheduler.Editing;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.WebUtilities;

namespace Coppice.Scheduler.Routes;

internal static class JobRoutes
{
    public static void Map(RouteGroupBuilder jobs)
    {
        jobs.MapPost("", SubmitAsync).Reads<JobRequest>().WithSummary("Submit a job");
        jobs.MapGet("", ListAsync).WithSummary("List jobs: a batch's in order, or all with the newest first");
        jobs.MapGet("/{id}", (string id, JobQueries queries, CancellationToken cancellation) => queries.GetAsync(id, cancellation))
            .WithSummary("Describe a job");
        jobs.MapGet("/{id}/result", WriteResultAsync).Produces<object>().WithSummary("Fetch the result, or the best cover so far; or one part of it");
        jobs.MapGet("/{id}/tasks", TasksAsync).WithSummary("List a job's tasks");
        jobs.MapGet("/{id}/trace", (string id, TraceQueries traces, CancellationToken cancellation) => traces.GetAsync(id, cancellation))
            .WithSummary("Fetch a job's trace");
        jobs.MapPost("/{id}/cancel", (string id, HttpRequest request, JobQueries queries, JobControl control, IdempotencyStore idempotency) =>
            ChangeAsync(id, request, queries, idempotency, control.CancelAsync))
                .WithSummary("Cancel a job, keeping its best cover so far");
        jobs.MapPost("/{id}/retry", (string id, HttpRequest request, JobQueries queries, JobControl control, IdempotencyStore idempotency) =>
            ChangeAsync(id, request, queries, idempotency, job => control.RetryAsync(job, cancelledToo: true)))
            .WithSummary("Run a failed or cancelled job again");
        jobs.MapPost("/{id}/edits", EditAsync).Reads<EditRequest>().WithSummary("Move sites or lock parts of a job's cover, as a new job");
        jobs.MapDelete("/{id}", DeleteAsync).WithSummary("Delete a job that has ended");
    }

    private static async Task<Accepted<Submitted>> SubmitAsync(
        HttpRequest request, Submissions submissions, CancellationToken cancellation)
    {
        var (body, idempotent) = await request.ReadBodyAsync<JobRequest>();
        string id = await submissions.SubmitAsync(body, idempotent, cancellation);
        return TypedResults.Accepted($"{Api.Root}/jobs/{id}", new Submitted(id));
    }

    private static async Task<Accepted<Submitted>> EditAsync(
        string id, HttpRequest request, JobQueries jobs, Edits edits, CancellationToken cancellation)
    {
        var (body, idempotent) = await request.ReadBodyAsync<EditRequest>();
        string edited = await edits.SaveAsync(await jobs.GetAsync(id, cancellation), body, idempotent, cancellation);
        return TypedResults.Accepted($"{request.PathBase}{Api.Root}/jobs/{edited}", new Submitted(edited));
    }

    private static async Task<Page<JobInfo>> ListAsync(
        string? batch, string? state, string? cursor, int? limit, JobQueries jobs, BatchQueries batches,
        CancellationToken cancellation) =>
        await jobs.ListAsync(
            string.IsNullOrEmpty(batch) ? null : (await batches.GetRangeAsync(batch, cancellation)).Batch,
            Parameters.State(state), Parameters.Cursor(cursor, Ids.ParseJob), Parameters.Limit(limit), cancellation);

    private static async Task WriteResultAsync(
        string id, string? format, int? part, HttpResponse response, JobQueries jobs, JobResults results, RenderQueue queue,
        CancellationToken cancellation)
    {
        format = string.IsNullOrEmpty(format) ? "json" : format;
        string contentType = ResultWriter.ContentType(format);
        var job = await jobs.GetAsync(id, cancellation);
        await using var buffer = new FileBufferingWriteStream(memoryThreshold: 4 << 20);
        using (await queue.EnterAsync(job.Instance, cancellation))
            await RenderAsync(buffer, job, format, part, results, cancellation);
        response.ContentType = contentType;
        response.ContentLength = buffer.Length;
        response.Headers.ContentDisposition = $"inline; filename={job.Id}{(part is null ? "" : $"-part-{part}")}.{Uri.EscapeDataString(format)}";
        // A report holds users' text, so it is kept from this origin's cookie.
        response.Headers.ContentSecurityPolicy = "sandbox allow-scripts allow-downloads";
        await buffer.DrainBufferAsync(response.Body, cancellation);
    }

    /// <summary>The result is unreachable once this returns, so a slow client holds none of its memory.</summary>
    private static async Task RenderAsync(
        Stream output, JobInfo job, string format, int? part, JobResults results, CancellationToken cancellation)
    {
        var (result, instance) = await results.FindAsync(job, cancellation) ?? throw new Refusal(
            StatusCodes.Status409Conflict, $"The job {job.Id} has no result; its state is {job.State.Text()}. {job.Error}".TrimEnd());
        ResultWriter.Write(output, part is { } number ? new Solved(result, instance, "").Only(number) : result, instance, format, job.Name);
    }

    private static async Task<Page<TaskInfo>> TasksAsync(
        string id, string? cursor, int? limit, JobQueries jobs, CancellationToken cancellation)
    {
        await jobs.GetAsync(id, cancellation);
        return await jobs.TasksAsync(
            Lookups.JobId(id), (int?)Parameters.Cursor(cursor, Ids.ParseTaskNumber),
            Parameters.Limit(limit ?? Parameters.MostItems), cancellation);
    }

    private static async Task<Changed> ChangeAsync(
        string id, HttpRequest request, JobQueries jobs, IdempotencyStore idempotency, Func<JobRange, Task<int>> change)
    {
        var cancellation = request.HttpContext.RequestAborted;
        await jobs.GetAsync(id, cancellation);
        return new Changed(id,
            (int)await idempotency.OnceAsync(request.Idempotency(), async () => await change(JobRange.OfJob(Lookups.JobId(id))), cancellation));
    }

    private static async Task<NoContent> DeleteAsync(string id, JobQueries jobs, JobRemoval removal, CancellationToken cancellation)
    {
        if ((await jobs.GetAsync(id, cancellation)).State is JobState.Queued or JobState.Running)
            throw new Refusal(StatusCodes.Status409Conflict, $"The job {id} has not ended; cancel it first.");
        await removal.DeleteAsync(JobRange.OfJob(Lookups.JobId(id)));
        return TypedResults.NoContent();
    }
}
