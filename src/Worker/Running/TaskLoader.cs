using System.Diagnostics;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Tasks;
using Coppice.Solvers;

namespace Coppice.Worker.Running;

/// <summary>A task that this worker has claimed.</summary>
/// <param name="Parent">The span of its dispatch.</param>
internal sealed record OwnTask(ClaimedTask Claim, ActivityContext Parent, StopSignal Stop);

/// <summary>A claimed task with all that it needs from the database.</summary>
/// <param name="Instance">Null if it is not stored.</param>
internal sealed record LoadedTask(
    ClaimedTask Claim, ActivityContext Parent, StopSignal Stop, Lazy<Instance>? Instance, byte[] Shared, IReadOnlyList<byte[]> Outputs, int Width);

internal sealed class TaskLoader(InstanceCache<Instance> cache, StepInputs inputs)
{
    /// <param name="exclusive">Whether they have the worker to themselves, and so also the memory of its cache.</param>
    public async Task<List<LoadedTask>> LoadAsync(List<OwnTask> own, bool exclusive, CancellationToken cancellation)
    {
        if (exclusive)
            cache.Clear();
        var instances = await cache.GetAsync(own.Select(task => task.Claim.Instance), cancellation);
        List<LoadedTask> tasks = [];
        foreach (var (claim, parent, stop) in own)
        {
            var (shared, outputs) = await inputs.RoundStateAsync(claim, cancellation);
            int width = claim.IsSmallJob || claim.IsBranch ? 1 : await inputs.FairWidthAsync(cancellation);
            tasks.Add(new LoadedTask(claim, parent, stop, instances.GetValueOrDefault(claim.Instance), shared, outputs, width));
        }
        return tasks;
    }
}
