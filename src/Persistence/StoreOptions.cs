using System.ComponentModel.DataAnnotations;

namespace Coppice.Persistence;

/// <summary>The settings that schedulers and workers share.</summary>
internal sealed class StoreOptions
{
    /// <summary>How long a silent worker keeps its tasks, and how long a message may go unclaimed before it is sent again.</summary>
    [Range(1, 3600)]
    public int LeaseSeconds { get; set; } = 30;

    /// <summary>How often one task may fail, or lose its worker, before its job fails.</summary>
    [Range(2, 100)]
    public int MaxAttempts { get; set; } = 5;

    /// <summary>By default a fifth of the memory that the process may use.</summary>
    [Range(1, int.MaxValue)]
    public int InstanceCacheMegabytes { get; set; } = (int)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 5 >> 20);

    /// <summary>How long a cancel waits for running steps to save their covers. It is no setting.</summary>
    internal TimeSpan CancelWait { get; init; } = TimeSpan.FromSeconds(3);

    public TimeSpan Lease => TimeSpan.FromSeconds(LeaseSeconds);

    /// <summary>
    /// After this many failures a task runs alone on its worker, so only a task that is itself at fault uses up its attempts.
    /// </summary>
    public int FailuresBeforeIsolation => Math.Min(2, MaxAttempts - 1);
}
