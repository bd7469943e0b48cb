using Coppice.Contracts.Http;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Schedules;
using Coppice.Scheduler.Recurring;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Coppice.Scheduler.Routes;

internal static class ScheduleRoutes
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules.MapPost("", AddAsync).Reads<ScheduleRequest>().WithSummary("Repeat a batch on a cron schedule");
        schedules.MapGet("", async (ScheduleStore store, CancellationToken cancellation) =>
            new Page<ScheduleInfo>(await store.ListAsync(cancellation), null)).WithSummary("List the schedules");
        schedules.MapGet("/{id}", (string id, ScheduleStore store, CancellationToken cancellation) => store.GetAsync(id, cancellation))
            .WithSummary("Describe a schedule");
        schedules.MapPost("/{id}/pause", (string id, HttpRequest request, ScheduleStore store, IdempotencyStore idempotency) =>
            SetPausedAsync(id, true, request, store, idempotency)).WithSummary("Let a schedule's times pass with no batch");
        schedules.MapPost("/{id}/resume", (string id, HttpRequest request, ScheduleStore store, IdempotencyStore idempotency) =>
            SetPausedAsync(id, false, request, store, idempotency)).WithSummary("Let a paused schedule go on, from its next time");
        schedules.MapDelete("/{id}", DeleteAsync).WithSummary("End a schedule; the batches that it made stay");
    }

    private static async Task<Created<Submitted>> AddAsync(HttpRequest request, Schedules schedules, CancellationToken cancellation)
    {
        var (body, idempotent) = await request.ReadBodyAsync<ScheduleBody>();
        string id = await schedules.AddAsync(body, idempotent, cancellation);
        return TypedResults.Created($"{Api.Root}/schedules/{id}", new Submitted(id));
    }

    private static async Task<ScheduleInfo> SetPausedAsync(
        string id, bool paused, HttpRequest request, ScheduleStore store, IdempotencyStore idempotency)
    {
        var cancellation = request.HttpContext.RequestAborted;
        await store.GetAsync(id, cancellation);
        await idempotency.OnceAsync(
            request.Idempotency(), async () => await store.SetPausedAsync(Lookups.ScheduleId(id), paused, cancellation), cancellation);
        return await store.GetAsync(id, cancellation);
    }

    private static async Task<NoContent> DeleteAsync(string id, Schedules schedules, CancellationToken cancellation) =>
        await schedules.DeleteAsync(Lookups.ScheduleId(id), cancellation) ? TypedResults.NoContent() : throw Refusal.NotFound("schedule", id);
}
