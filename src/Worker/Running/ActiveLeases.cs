using System.Collections.Concurrent;
using System.Diagnostics;
using Coppice.Persistence.Tasks;

namespace Coppice.Worker.Running;

/// <summary>The leases that this worker is working under. Only these are renewed, so one that it has lost track of runs out.</summary>
internal sealed class ActiveLeases
{
    private readonly ConcurrentDictionary<Lease, (StopSignal Signal, long Since)> active = [];

    public StopSignal Add(Lease lease) =>
        active.GetOrAdd(lease, _ => (new StopSignal(new CancellationTokenSource()), Stopwatch.GetTimestamp())).Signal;

    public void Remove(Lease lease) => active.TryRemove(lease, out _);

    public void Stop(Lease lease, StopReason reason)
    {
        if (active.TryGetValue(lease, out var task))
            task.Signal.Stop(reason);
    }

    public List<Lease> OlderThan(TimeSpan age) =>
        [.. active.Where(task => Stopwatch.GetElapsedTime(task.Value.Since) >= age).Select(task => task.Key)];
}
