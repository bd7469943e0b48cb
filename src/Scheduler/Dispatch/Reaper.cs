using System.Diagnostics;
using Coppice.Persistence;
using Coppice.Persistence.Counting;
using Coppice.Persistence.Tasks;

namespace Coppice.Scheduler.Dispatch;

/// <summary>
/// Every few seconds, queues again the tasks whose worker or message was lost, releases those whose time has come, and compacts the
/// counts. Every scheduler runs one. It is a plain loop and not a Hangfire job, since Hangfire backs off for minutes after an outage.
/// </summary>
internal sealed partial class Reaper(OverdueTasks overdue, CountCompactor counts, StoreOptions options, ILogger<Reaper> logger)
    : BackgroundService
{
    private const int LongestPeriodSeconds = 5;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(Math.Clamp(options.LeaseSeconds / 2, 1, LongestPeriodSeconds)));
        long reachableSince = Stopwatch.GetTimestamp();
        bool failing = false;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                // While the database was away nobody could renew a lease, so live workers get time to do that first.
                await ReapAsync(expireLeases: Stopwatch.GetElapsedTime(reachableSince) >= options.Lease / 2, stoppingToken);
                failing = false;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                if (!failing)
                    LogFailed(error.Message);
                failing = true;
                reachableSince = Stopwatch.GetTimestamp();
            }
        }
    }

    private async Task ReapAsync(bool expireLeases, CancellationToken cancellation)
    {
        int expired = expireLeases ? await overdue.ExpireLeasesAsync(cancellation) : 0;
        int resent = await overdue.ResendAsync(cancellation);
        if (expired + resent > 0)
            LogRequeued(expired, resent);
        await counts.CompactAsync(cancellation);
        await overdue.ReleaseHeldAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "Took back {Expired} tasks from silent workers, and {Resent} whose message was not claimed")]
    private partial void LogRequeued(int expired, int resent);

    [LoggerMessage(LogLevel.Warning, "Overdue tasks cannot be taken back for now: {Reason}")]
    private partial void LogFailed(string reason);
}
