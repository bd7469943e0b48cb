using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Persistence;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Jobs;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Downloads;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Coppice.Scheduler.Routes;

internal static class BatchRoutes
{
    private const string JsonLines = "application/x-ndjson";
    private const string Csv = "text/csv; charset=utf-8";

    public static void Map(RouteGroupBuilder batches)
    {
        batches.MapPost("", SubmitAsync).Reads<BatchRequest>().WithSummary("Submit a list of jobs or a sweep, whole or not at all");
        batches.MapGet("", (string? cursor, int? limit, BatchQueries queries, CancellationToken cancellation) =>
            queries.ListAsync(Parameters.Cursor(cursor, Ids.ParseBatch), Parameters.Limit(limit), cancellation))
            .WithSummary("List batches, the newest first");
        batches.MapGet("/{id}", (string id, BatchQueries queries, CancellationToken cancellation) => queries.GetAsync(id, cancellation))
            .WithSummary("Count a batch's jobs by state");
        batches.MapGet("/{id}/results", WriteResultsAsync).Produces<string>(StatusCodes.Status200OK, JsonLines, "text/csv")
            .WithSummary("Stream a batch's results, a job to a line");
        batches.MapPost("/{id}/cancel", (string id, HttpRequest request, BatchQueries queries, JobControl control, IdempotencyStore idempotency) =>
            ChangeAsync(id, request, queries, idempotency, control.CancelAsync)).WithSummary("Cancel the jobs that have not ended");
        batches.MapPost("/{id}/retry", RetryAsync)
            .WithSummary("Run the failed and cancelled jobs again; with state=failed only the failed, and with a cause only its group");
        batches.MapGet("/{id}/failures", async (string id, BatchQueries queries, FailureGroups failures, CancellationToken cancellation) =>
            new Page<FailureGroup>(await failures.ListAsync(await queries.GetRangeAsync(id, cancellation), cancellation), null))
            .WithSummary("Group the failed jobs by cause");
        batches.MapPost("/{id}/pause", (string id, HttpRequest request, BatchQueries queries, JobControl control, IdempotencyStore idempotency) =>
            ChangeAsync(id, request, queries, idempotency, range => control.SetPausedAsync(range, true)))
            .WithSummary("Hold back the jobs that have not begun");
        batches.MapPost("/{id}/resume", (string id, HttpRequest request, BatchQueries queries, JobControl control, IdempotencyStore idempotency) =>
            ChangeAsync(id, request, queries, idempotency, range => control.SetPausedAsync(range, false)))
            .WithSummary("Let a paused batch go on");
        batches.MapPost("/{id}/priority", SetPriorityAsync).Reads<PriorityRequest>().WithSummary("Change a batch's priority");
        batches.MapDelete("/{id}", DeleteAsync).WithSummary("Delete a batch that has ended");
    }

    private static async Task<Accepted<Submitted>> SubmitAsync(
        HttpRequest request, Submissions submissions, CancellationToken cancellation)
    {
        var (body, idempotent) = await request.ReadBodyAsync<BatchBody>();
        string id = await submissions.SubmitAsync(body, idempotent, cancellation);
        return TypedResults.Accepted($"{Api.Root}/batches/{id}", new Submitted(id));
    }

    private static async Task WriteResultsAsync(
        string id, string? format, string? state, HttpResponse response, BatchQueries batches,
        BatchResults results, CancellationToken cancellation)
    {
        format = string.IsNullOrEmpty(format) ? "jsonl" : format;
        if (format is not ("jsonl" or "csv"))
            throw Refusal.Invalid("format", "A batch's results come as jsonl or csv.");
        var wanted = Parameters.State(state);
        long batch = (await batches.GetRangeAsync(id, cancellation)).Batch;
        response.ContentType = format == "csv" ? Csv : JsonLines;
        response.Headers.ContentDisposition = $"attachment; filename={Ids.Batch(batch)}.{format}";
        // From here an error breaks the connection, so that a client cannot take a part for the whole.
        await response.StartAsync(cancellation);
        await (format == "csv"
            ? results.WriteCsvAsync(batch, wanted, response.BodyWriter, cancellation)
            : results.WriteJsonLinesAsync(batch, wanted, response.BodyWriter, cancellation));
    }

    private static Task<Changed> RetryAsync(
        string id, string? state, string? cause, HttpRequest request, BatchQueries batches, JobControl control, IdempotencyStore idempotency) =>
        Parameters.State(state) is var only && only is null or JobState.Failed
            ? ChangeAsync(id, request, batches, idempotency, range => control.RetryAsync(range, cancelledToo: only is null, cause))
            : throw Refusal.Invalid("state", "A retry takes state=failed, or no state for the cancelled jobs too.");

    private static async Task<Changed> SetPriorityAsync(
        string id, HttpRequest request, BatchQueries batches, JobControl control, IdempotencyStore idempotency)
    {
        var (body, idempotent) = await request.ReadBodyAsync<PriorityRequest>();
        int priority = Priorities.Check(body.Priority);
        return await ChangeAsync(id, request, batches, idempotency, range => control.SetPriorityAsync(range, priority), idempotent);
    }

    /// <param name="idempotent">For a request with a body, which its key then stands for too.</param>
    private static async Task<Changed> ChangeAsync(
        string id, HttpRequest request, BatchQueries batches, IdempotencyStore idempotency, Func<JobRange, Task<int>> change,
        IdempotentRequest? idempotent = null)
    {
        var cancellation = request.HttpContext.RequestAborted;
        var range = await batches.GetRangeAsync(id, cancellation);
        idempotent ??= request.Idempotency();
        return new Changed(id, (int)await idempotency.OnceAsync(idempotent, async () => await change(range), cancellation));
    }

    private static async Task<NoContent> DeleteAsync(
        string id, BatchQueries batches, JobRemoval removal, CancellationToken cancellation)
    {
        if (await batches.GetAsync(id, cancellation) is not { Queued: 0, Running: 0 })
            throw new Refusal(StatusCodes.Status409Conflict, $"The batch {id} has not ended; cancel it first.");
        await removal.DeleteAsync(await batches.GetRangeAsync(id, cancellation));
        return TypedResults.NoContent();
    }
}
