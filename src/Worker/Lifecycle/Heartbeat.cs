using System.Diagnostics;
using Coppice.Persistence;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;
using Coppice.Persistence.Workers;
using Coppice.Worker.Running;

namespace Coppice.Worker.Lifecycle;

/// <summary>Says that the worker is alive, renews its leases, and stops the tasks that have been cancelled, preempted or taken back.</summary>
internal sealed partial class Heartbeat(
    WorkerRegistry registry, Leases leases, ActiveLeases active, AdmissionControl admission, DispatchSignal dispatch,
    WorkerOptions worker, StoreOptions store,
    ILogger<Heartbeat> logger)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan StopCheck = TimeSpan.FromMilliseconds(500);
    private static readonly string Version = typeof(Heartbeat).Assembly.GetName().Version!.ToString(3);

    private readonly TimeSpan beat = TimeSpan.FromSeconds(Math.Min(3, store.LeaseSeconds / 4.0));

    /// <summary>Whether the latest beat reached the database.</summary>
    public bool IsBeating { get; private set; }

    public async Task RunAsync(CancellationToken stopping)
    {
        long beaten = 0, looked = 0;
        bool wasNearLimit = false;
        while (true)
        {
            try
            {
                // A process near its limit may be killed before the next beat, and the reaper should know why.
                var memory = WorkerMemory.OfThisProcess();
                if (!IsBeating || Stopwatch.GetElapsedTime(beaten) >= beat || memory.IsNearLimit != wasNearLimit)
                {
                    beaten = Stopwatch.GetTimestamp();
                    await BeatAsync(memory, stopping);
                    wasNearLimit = memory.IsNearLimit;
                }
                if (Stopwatch.GetElapsedTime(looked) >= StopCheck && active.OlderThan(Tick) is { Count: > 0 } running)
                {
                    looked = Stopwatch.GetTimestamp();
                    foreach (var (lease, reason) in await leases.ToStopAsync(running, stopping))
                        active.Stop(lease, reason);
                }
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                if (IsBeating)
                    LogMissed(error.Message);
                IsBeating = false;
            }
            await Task.Delay(Tick, stopping);
        }
    }

    private async Task BeatAsync(WorkerMemory memory, CancellationToken cancellation)
    {
        if (active.OlderThan(Tick) is { Count: > 0 } running)
            await leases.RenewAsync(running, cancellation);
        await registry.BeatAsync(new WorkerStatus(worker.Id, worker.WorkerSlots, admission.Busy, Version, memory), cancellation);
        if (IsBeating)
            return;
        IsBeating = true;
        dispatch.Signal();
        LogReady(worker.Id, worker.WorkerSlots);
    }

    [LoggerMessage(LogLevel.Information, "Worker {Worker} is ready, with {Slots} slots")]
    private partial void LogReady(string worker, int slots);

    [LoggerMessage(LogLevel.Warning, "The heartbeat does not reach the database: {Reason}")]
    private partial void LogMissed(string reason);
}
