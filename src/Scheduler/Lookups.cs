using Coppice.Contracts.Http;
using Coppice.Persistence;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Schedules;
using Coppice.Persistence.Tracing;

namespace Coppice.Scheduler;

/// <summary>Finds what a public id names, for the API and the dashboard alike. Where it names nothing, each throws a 404.</summary>
internal static class Lookups
{
    public static long JobId(string id) => Ids.ParseJob(id) ?? throw Refusal.NotFound("job", id);

    public static long ScheduleId(string id) => Ids.ParseSchedule(id) ?? throw Refusal.NotFound("schedule", id);

    public static async Task<ScheduleInfo> GetAsync(this ScheduleStore schedules, string id, CancellationToken cancellation) =>
        (await schedules.ListAsync(cancellation)).Find(schedule => schedule.Id == id) ?? throw Refusal.NotFound("schedule", id);

    public static async Task<JobInfo> GetAsync(this JobQueries jobs, string id, CancellationToken cancellation) =>
        await jobs.FindAsync(JobId(id), cancellation) ?? throw Refusal.NotFound("job", id);

    public static async Task<TraceInfo> GetAsync(this TraceQueries traces, string id, CancellationToken cancellation) =>
        await traces.FindAsync(JobId(id), cancellation) ?? throw Refusal.NotFound("job", id);

    public static async Task<BatchInfo> GetAsync(this BatchQueries batches, string id, CancellationToken cancellation) =>
        await batches.FindAsync(BatchId(id), cancellation) ?? throw Refusal.NotFound("batch", id);

    public static async Task<JobRange> GetRangeAsync(this BatchQueries batches, string id, CancellationToken cancellation) =>
        await batches.FindRangeAsync(BatchId(id), cancellation) ?? throw Refusal.NotFound("batch", id);

    private static long BatchId(string id) => Ids.ParseBatch(id) ?? throw Refusal.NotFound("batch", id);
}
