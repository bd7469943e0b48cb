using Hangfire;

namespace Coppice.Scheduler.Recurring;

/// <summary>Registers the recurring jobs, and tries until it has.</summary>
internal sealed partial class RecurringJobRegistrar(
    IRecurringJobManager recurring, Schedules schedules, ILogger<RecurringJobRegistrar> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                recurring.RemoveIfExists(StoredJobNames.RetiredReaperId);
                recurring.AddOrUpdate<Housekeeper>("tidy", keeper => keeper.TidyAsync(CancellationToken.None), Cron.Minutely());
                recurring.AddOrUpdate<Housekeeper>(
                    "retention", keeper => keeper.ApplyRetentionAsync(CancellationToken.None), Cron.Hourly());
                await schedules.SynchroniseAsync(stoppingToken);
                recurring.Trigger("retention");
                return;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(error.Message);
                await Task.Delay(TimeSpan.FromSeconds(2), stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The recurring jobs are not registered yet: {Reason}")]
    private partial void LogFailed(string reason);
}
