namespace Coppice.Persistence.Tasks;

/// <summary>A task that is ready to send.</summary>
/// <param name="Lease">The attempt that a worker would begin.</param>
/// <param name="Micros">For a small job, how long it should take; null for any other task.</param>
internal sealed record ReadyTask(Lease Lease, string Kind, int? Micros, long Memory, int Failures, string? ParentSpan, int Protocol);

/// <summary>How a message carries its tasks. The numbers are stored.</summary>
internal enum MessageKind
{
    /// <summary>Small jobs for the express queue, which a worker runs beside its slots.</summary>
    Express = -1,

    /// <summary>Small jobs that one slot runs in turn.</summary>
    Packed = 1,

    /// <summary>One task, which has a slot to itself.</summary>
    Single = 2,
}

/// <summary>The tasks that travel in one message.</summary>
/// <param name="Exclusive">Whether the worker must run nothing else meanwhile.</param>
internal sealed record TaskMessage(IReadOnlyList<ReadyTask> Tasks, MessageKind Kind, bool Exclusive)
{
    /// <summary>The protocol whose upgrade queue it takes, because some live worker could not read it; otherwise null.</summary>
    public int? OnlyFor { get; init; }
}
