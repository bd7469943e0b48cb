namespace Coppice.Persistence.Tasks;

/// <summary>Why a step is asked to end early.</summary>
internal enum StopReason
{
    /// <summary>The task is no longer this worker's, so nothing that it returns can be stored.</summary>
    LeaseLost,

    /// <summary>Its job was cancelled. The worker keeps the lease until it has saved the best cover so far.</summary>
    Cancelled,

    /// <summary>A job of higher priority needs the slot.</summary>
    Preempted,
    Shutdown,
}
