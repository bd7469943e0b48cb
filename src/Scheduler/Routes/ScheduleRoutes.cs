using Coppice.Contracts.Http;
using Coppice.Persistence;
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
        schedules.MapGet("/{id}", async (string id, ScheduleStore store, CancellationToken cancellation) =>
            (await store.ListAsync(cancellation)).Find(schedule => schedule.Id == id) ?? throw Refusal.NotFound("schedule", id))
            .WithSummary("Describe a schedule");
        schedules.MapDelete("/{id}", DeleteAsync).WithSummary("End a schedule; the batches that it made stay");
    }

    private static async Task<Created<Submitted>> AddAsync(HttpRequest request, Schedules schedules, CancellationToken cancellation)
    {
        var (body, idempotent) = await request.ReadBodyAsync<ScheduleBody>();
        string id = await schedules.AddAsync(body, idempotent, cancellation);
        return TypedResults.Created($"{Api.Root}/schedules/{id}", new Submitted(id));
    }

    private static async Task<NoContent> DeleteAsync(string id, Schedules schedules, CancellationToken cancellation) =>
        Ids.ParseSchedule(id) is { } number && await schedules.DeleteAsync(number, cancellation)
            ? TypedResults.NoContent()
            : throw Refusal.NotFound("schedule", id);
}
