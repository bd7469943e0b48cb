using Coppice.Persistence.Counting;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Schedules;
using Coppice.Persistence.Workers;
using Hangfire;

namespace Coppice.Scheduler.Recurring;

/// <summary>Drops what is no longer wanted. Hangfire stores its name.</summary>
internal sealed partial class Housekeeper(
    JobRemoval removal, InstanceStore instances, ScheduleStore stored, Schedules schedules, IdempotencyStore idempotency, CountCompactor counts,
    WorkerRegistry workers, SchedulerOptions options, ILogger<Housekeeper> logger)
{
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);

    [FrequentJob]
    public async Task TidyAsync(CancellationToken cancellation)
    {
        await schedules.SynchroniseAsync(cancellation);
        await workers.ForgetAsync(TimeSpan.FromMinutes(10), cancellation);
        await idempotency.ForgetAsync(Week, cancellation);
        await counts.ForgetThroughputAsync(Week, cancellation);
    }

    [AutomaticRetry(Attempts = 0)]
    public async Task ApplyRetentionAsync(CancellationToken cancellation)
    {
        if (options.RetentionDays == 0)
            return;
        var age = TimeSpan.FromDays(options.RetentionDays);
        int jobs = await removal.DeleteOlderAsync(age, cancellation);
        await stored.TouchInstancesAsync(cancellation);
        int unused = await instances.DeleteUnusedAsync(age, cancellation);
        if (jobs + unused > 0)
            LogDeleted(jobs, unused);
    }

    [LoggerMessage(LogLevel.Information, "Retention deleted {Jobs} jobs and {Instances} instances")]
    private partial void LogDeleted(int jobs, int instances);
}
