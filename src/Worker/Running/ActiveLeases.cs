using System.Collections.Concurrent;
using System.Diagnostics;
using Coppice.Persistence.Tasks;

namespace Coppice.Worker.Running;

/// <summary>The leases that this worker is working under. Only these are renewed, so one that it has lost track of runs out.</summary>
internal sealed class ActiveLeases
{
    private readonly ConcurrentDictionary<Lease, (CancellationTokenSource Stop, long Since)> active = [];

    /// <returns>A token that is cancelled by <see cref="Stop"/>.</returns>
    public CancellationToken Add(Lease lease) =>
        active.GetOrAdd(lease, _ => (new CancellationTokenSource(), Stopwatch.GetTimestamp())).Stop.Token;

    public void Remove(Lease lease) => active.TryRemove(lease, out _);

    /// <summary>Asks the task's step to end. What it then returns is not used.</summary>
    public void Stop(Lease lease)
    {
        if (active.TryGetValue(lease, out var task))
            task.Stop.Cancel();
    }

    public List<Lease> OlderThan(TimeSpan age) =>
        [.. active.Where(task => Stopwatch.GetElapsedTime(task.Value.Since) >= age).Select(task => task.Key)];
}
