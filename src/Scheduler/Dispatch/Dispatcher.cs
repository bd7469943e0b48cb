using System.Diagnostics;
using Coppice.Persistence;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;

namespace Coppice.Scheduler.Dispatch;

/// <summary>
/// Keeps the workers supplied. Each pass takes from the <see cref="Outbox"/> the messages that <see cref="FairQueue"/> chooses, and
/// sends them. It then sleeps until a <see cref="DispatchSignal"/> says that a task has been added or has ended.
/// </summary>
internal sealed partial class Dispatcher(
    Outbox outbox, MessageSender sender, Preemption preemption, DispatchSignal signal, StoreOptions options, ILogger<Dispatcher> logger)
    : BackgroundService
{
    /// <summary>It looks this often even with no signal, since one may be lost; and this often it looks for tasks to preempt.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    private readonly FairQueue fairQueue = new(options.FailuresBeforeIsolation);
    private long preemptedAt;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        bool failing = false;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                bool hasMore = await PassAsync(stoppingToken);
                if (failing)
                    LogResumed();
                failing = false;
                if (!hasMore)
                    await signal.WaitAsync(Period, stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                if (!failing)
                    LogPaused(error is OperationCanceledException ? "The broker does not answer." : error.Message);
                failing = true;
                await Task.Delay(Period, stoppingToken);
            }
        }
    }

    /// <returns>Whether it stopped at the limit of one pass, and so may have left room in the window.</returns>
    private async Task<bool> PassAsync(CancellationToken cancellation)
    {
        var (messages, traces) = await outbox.TakeAsync(fairQueue.ChooseAsync, cancellation);
        await Task.WhenAll(messages.Select(message => sender.SendAsync(message, traces)));
        if (messages.Count >= FairQueue.MostMessages)
            return true;
        // Only now is a task that still waits known to lack a slot, and not just a working broker.
        if (Stopwatch.GetElapsedTime(preemptedAt) >= Period)
        {
            preemptedAt = Stopwatch.GetTimestamp();
            await preemption.StopLowerPrioritiesAsync(cancellation);
        }
        return false;
    }

    [LoggerMessage(LogLevel.Warning, "Dispatch is paused, and no task is lost: {Reason}")]
    private partial void LogPaused(string reason);

    [LoggerMessage(LogLevel.Information, "Dispatch has resumed")]
    private partial void LogResumed();
}
