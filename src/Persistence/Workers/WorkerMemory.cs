namespace Coppice.Persistence.Workers;

/// <summary>The bytes that a worker's process has in memory, and those that it may use.</summary>
internal readonly record struct WorkerMemory(long Used, long Limit)
{
    /// <summary>What to tell the operator when a job does not fit.</summary>
    public const string Advice = "Raise the workers' memory limit: their container's (worker.resources.limits.memory in the Helm chart), "
        + "or DOTNET_GCHeapHardLimit where that is set.";

    public bool IsNearLimit => Used >= 0.9 * Limit;

    public static WorkerMemory OfThisProcess() => new(Environment.WorkingSet, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    public static string Megabytes(long bytes) => FormattableString.Invariant($"{bytes >> 20:N0} MB");
}
