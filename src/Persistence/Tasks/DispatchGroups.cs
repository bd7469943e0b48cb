using Coppice.Contracts.Http;

namespace Coppice.Persistence.Tasks;

/// <summary>
/// A dispatch group is a set of tasks that gets one fair share of the workers: one batch, or all the jobs of one priority that were
/// submitted alone. Its key, stored in <c>tasks.lane</c>, sorts by priority, the highest first, and then by age.
/// </summary>
internal static class DispatchGroups
{
    /// <summary>Stands for the batch in the key of jobs that were submitted alone.</summary>
    public const long LoneJobs = 0;

    public const long KeysPerPriority = 1_000_000_000_000_000;

    public static long KeyOf(int priority, long batch) => (Api.MaxPriority - priority) * KeysPerPriority + batch;

    public static int PriorityOf(long key) => Api.MaxPriority - (int)(key / KeysPerPriority);
}
