namespace Coppice.Persistence.Tasks;

internal enum FailureKind
{
    /// <summary>The worker gave the task back. That does not count against the task's attempts.</summary>
    HandedBack,

    /// <summary>The worker fell silent. The task is ready again at once.</summary>
    LeaseExpired,

    /// <summary>The step threw. The task is ready again after a pause that doubles each time.</summary>
    Transient,

    /// <summary>The step refused its input, as it would again. The job fails at once.</summary>
    Permanent,

    /// <summary>The worker ran out of memory. The task is tried once with a worker to itself, and if that fails, so does its job.</summary>
    OutOfMemory,
}

/// <summary>An attempt that ended without an outcome.</summary>
/// <param name="Error">Why; null if the task was never begun.</param>
internal sealed record FailedAttempt(Lease Lease, FailureKind Kind, string? Error = null, RunSpan? Span = null)
{
    /// <summary>A better estimate of a small job's time, from how long those before it took.</summary>
    public int? Micros { get; init; }

    /// <summary>Whether the reaper reports it, and not the worker, which may yet renew the lease.</summary>
    public bool IsOverdue { get; init; }
}
