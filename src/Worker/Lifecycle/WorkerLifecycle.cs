using System.Diagnostics.Metrics;
using Coppice.Persistence;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Workers;
using Coppice.Worker.Running;
using MassTransit;

namespace Coppice.Worker.Lifecycle;

/// <summary>
/// A worker from start to stop. It waits for a migrated database, declares and consumes the queue, and only then offers its slots;
/// since nothing is sent while there are no slots, no message is sent before the queue exists.
/// </summary>
internal sealed partial class WorkerLifecycle(
    Database database, IBusControl bus, Heartbeat heartbeat, WorkerRegistry registry, AdmissionControl admission, WorkerOptions options,
    RunningMessages messages, IHostApplicationLifetime lifetime, IMeterFactory meters, ILogger<WorkerLifecycle> logger) : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LeaveTimeout = TimeSpan.FromSeconds(2);

    private bool consuming;

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (!consuming)
            return;
        consuming = false;
        using var timeout = new CancellationTokenSource(LeaveTimeout);
        // A worker that cannot say that it leaves is counted until its lease runs out.
        await Task.WhenAll(registry.LeaveAsync(options.Id, timeout.Token), bus.StopAsync(cancellationToken), messages.WhenAllEnded())
            .WaitAsync(cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var meter = meters.Create(Metrics.Meter.Name);
        meter.CreateObservableGauge("coppice.worker.slots", () => options.WorkerSlots, description: "This worker's slots.");
        meter.CreateObservableGauge("coppice.worker.slots.busy", () => admission.Busy, description: "Those that are at work.");

        // A process that cannot listen is about to exit, and should claim nothing.
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using (lifetime.ApplicationStarted.Register(started.SetResult))
            await started.Task.WaitAsync(stoppingToken);
        await WaitForSchemaAsync(stoppingToken);
        await StartConsumingAsync(stoppingToken);
        await heartbeat.RunAsync(stoppingToken);
    }

    private async Task WaitForSchemaAsync(CancellationToken stoppingToken)
    {
        Task<bool> IsMigratedAsync() =>
            DatabaseRetry.RunAsync(database.IsMigratedAsync, stoppingToken, error => LogWaiting(error.Message));
        if (await IsMigratedAsync())
            return;
        LogWaiting("The database is not migrated yet; a scheduler or `coppice migrate` does that.");
        while (!await IsMigratedAsync())
            await Task.Delay(Pause, stoppingToken);
    }

    private async Task StartConsumingAsync(CancellationToken stoppingToken)
    {
        while (!consuming)
        {
            try
            {
                await bus.StartAsync(stoppingToken);
                consuming = true;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogWaiting(error.GetBaseException().Message);
                await Task.Delay(10 * Pause, stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting to start: {Reason}")]
    private partial void LogWaiting(string reason);
}
