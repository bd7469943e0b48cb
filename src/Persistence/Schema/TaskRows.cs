namespace Coppice.Persistence.Schema;

/// <summary>One attempt at a task. It is also all that is stored of its two spans: the dispatch, and the run on a worker.</summary>
internal abstract class AttemptRecord
{
    public long JobId { get; set; }

    /// <summary>From 1; 0 before the first claim.</summary>
    public int Attempt { get; set; }

    public string? Worker { get; set; }

    public DateTimeOffset? SentAt { get; set; }

    public DateTimeOffset? StartedAt { get; set; }

    public DateTimeOffset? FinishedAt { get; set; }

    public string? DispatchSpan { get; set; }

    /// <summary>Null unless the worker reported back.</summary>
    public string? Span { get; set; }

    public string? Error { get; set; }
}

/// <summary>A step of a job, with its latest attempt. Its three blobs are dropped once nothing can need them.</summary>
internal sealed class TaskRow : AttemptRecord
{
    /// <summary>From 0, in the order of creation.</summary>
    public int Number { get; set; }

    public string Kind { get; set; } = "";

    public TaskState State { get; set; }

    /// <summary>The key of its dispatch group; see <see cref="Tasks.DispatchGroups"/>.</summary>
    public long Group { get; set; }

    /// <summary>For the one task of a small job: how long the whole solve should take. Null for a task that is one step.</summary>
    public int? Micros { get; set; }

    /// <summary>Roughly how many bytes it needs.</summary>
    public long Memory { get; set; }

    /// <summary>Its message's <see cref="Tasks.MessageKind"/>, if it is the message's first task; otherwise 0.</summary>
    public int MessageKind { get; set; }

    public int Failures { get; set; }

    /// <summary>The oldest <see cref="Contracts.Messages.Protocol"/> that may run it.</summary>
    public int Protocol { get; set; }

    /// <summary>
    /// The latest attempt whose claim checked <see cref="Protocol"/>. A worker of release 1.0.0 does not, so a constraint on this
    /// column refuses its claim of a later task. Nor does such a worker heed <see cref="StopAttempt"/>.
    /// </summary>
    public int CheckedAttempt { get; set; }

    /// <summary>The latest attempt that was asked to stop and to report what it has.</summary>
    public int StopAttempt { get; set; }

    public DateTimeOffset ReadyAt { get; set; }

    /// <summary>When it is released if held, sent again if sent, or taken back if running.</summary>
    public DateTimeOffset? DueAt { get; set; }

    /// <summary>The span of the step that made it; null for a plan.</summary>
    public string? ParentSpan { get; set; }

    /// <summary>For a branch or join: the branches of its round are numbered from this up to <see cref="JoinNumber"/>.</summary>
    public int? FirstBranch { get; set; }

    public int? JoinNumber { get; set; }

    public byte[]? Input { get; set; }

    /// <summary>On a join: what its whole round shares.</summary>
    public byte[]? Shared { get; set; }

    public byte[]? Output { get; set; }
}

/// <summary>An earlier attempt, which failed, lost its worker or was handed back.</summary>
internal sealed class AttemptRow : AttemptRecord
{
    public int Task { get; set; }
}

internal sealed class WorkerRow
{
    public string Id { get; set; } = "";

    public int Slots { get; set; }

    public int Busy { get; set; }

    public string Version { get; set; } = "";

    public int Protocol { get; set; }

    /// <summary>The bytes that its process may use. Null, like <see cref="MemoryUsed"/>, for a worker of release 1.0.0.</summary>
    public long? MemoryLimit { get; set; }

    /// <summary>At its latest heartbeat.</summary>
    public long? MemoryUsed { get; set; }

    public DateTimeOffset StartedAt { get; set; }

    public DateTimeOffset SeenAt { get; set; }

    /// <summary>Its slots count until then.</summary>
    public DateTimeOffset ExpiresAt { get; set; }
}
