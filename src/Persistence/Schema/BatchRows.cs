namespace Coppice.Persistence.Schema;

/// <summary>Jobs by state.</summary>
internal abstract class JobCounts
{
    public int Queued { get; set; }

    public int Running { get; set; }

    public int Succeeded { get; set; }

    public int Failed { get; set; }

    public int Cancelled { get; set; }

    public int WithoutCover { get; set; }
}

/// <summary>A submission. Its true counts are these plus its <see cref="CountDeltaRow"/>s.</summary>
internal sealed class BatchRow : JobCounts
{
    public long Id { get; set; }

    public string? Name { get; set; }

    /// <summary>False for the batch of a job that was submitted alone.</summary>
    public bool Listed { get; set; }

    public int Priority { get; set; }

    /// <summary>Whether its jobs that have not begun are held back; see <see cref="Tasks.PausedTasks"/>.</summary>
    public bool Paused { get; set; }

    /// <summary>How many jobs it was submitted with.</summary>
    public int Size { get; set; }

    /// <summary>The request's sweep as JSON, if it was one.</summary>
    public string? Sweep { get; set; }

    public string TraceId { get; set; } = "";

    public string SpanId { get; set; } = "";

    /// <summary>When the request began; its span runs from here to <see cref="CreatedAt"/>.</summary>
    public DateTimeOffset ReceivedAt { get; set; }

    public DateTimeOffset CreatedAt { get; set; }

    public DateTimeOffset? StartAt { get; set; }

    /// <summary>Null while the counts on this row show a job queued or running.</summary>
    public DateTimeOffset? FinishedAt { get; set; }
}

/// <summary>
/// One transaction's change to a batch's counts. These are only appended, so workers never queue for the batch's row.
/// </summary>
internal sealed class CountDeltaRow : JobCounts
{
    public long BatchId { get; set; }

    public DateTimeOffset At { get; set; }
}

/// <summary>The jobs that ended in one period, over all batches. It lacks the count deltas that are not compacted yet.</summary>
internal sealed class ThroughputRow
{
    public static TimeSpan Period { get; } = TimeSpan.FromSeconds(10);

    /// <summary>The period's start.</summary>
    public DateTimeOffset At { get; set; }

    public int Succeeded { get; set; }

    public int Failed { get; set; }

    public int Cancelled { get; set; }
}

internal sealed class ScheduleRow
{
    public long Id { get; set; }

    public string? Name { get; set; }

    public string Cron { get; set; } = "";

    public string TimeZone { get; set; } = "";

    public int Jobs { get; set; }

    public DateTimeOffset CreatedAt { get; set; }

    /// <summary>Whether its times pass with no batch.</summary>
    public bool Paused { get; set; }

    /// <summary>The ids of the instances that it needs, separated by spaces.</summary>
    public string Instances { get; set; } = "";

    /// <summary>A body for <c>POST /api/v1/batches</c>.</summary>
    public byte[] Batch { get; set; } = [];
}

/// <summary>What was answered to a request with an idempotency key.</summary>
internal sealed class IdempotencyKeyRow
{
    /// <summary>The key.</summary>
    public string Id { get; set; } = "";

    public string Fingerprint { get; set; } = "";

    public long Answer { get; set; }

    public DateTimeOffset CreatedAt { get; set; }
}
