namespace Coppice.Contracts.Messages;

/// <summary>
/// The one queue message: an invitation to claim these tasks. The database decides whether it still stands, so the
/// message may be lost, late or repeated. Its namespace and name are its type on the wire.
/// </summary>
/// <param name="Version">The highest <see cref="Protocol"/> among the tasks.</param>
/// <param name="Memory">Roughly how many bytes the largest of the tasks needs.</param>
/// <param name="Exclusive">Whether the worker must run nothing else meanwhile, so that a crash has one suspect.</param>
public sealed record RunTasks(int Version, IReadOnlyList<TaskTicket> Tasks, long Memory, bool Exclusive)
{
    /// <summary>The name of the queue, and of the exchange before it.</summary>
    public const string Queue = "coppice-tasks";

    /// <summary>For small jobs that should not wait for a slot. Each worker runs one such message beside its slots.</summary>
    public const string ExpressQueue = "coppice-express";

    /// <summary>The queue that only workers of this protocol consume. It is used while older workers are still running.</summary>
    public static string UpgradeQueue(int protocol) => FormattableString.Invariant($"{Queue}-v{protocol}");
}

/// <param name="Task">The task's number within its job.</param>
/// <param name="Attempt">The attempt that this ticket may begin.</param>
/// <param name="TraceParent">The W3C trace context of its dispatch.</param>
public sealed record TaskTicket(long Job, int Task, int Attempt, string TraceParent);
