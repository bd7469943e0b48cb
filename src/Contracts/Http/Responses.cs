using System.Text.Json;

namespace Coppice.Contracts.Http;

/// <summary>The answer to a submission. A job's id begins with <c>j</c>, a batch's with <c>b</c>, a schedule's with <c>s</c>.</summary>
internal sealed record Submitted(string Id);

/// <summary>The answer to a cancel, a retry, a pause and the like: how many jobs it changed.</summary>
internal sealed record Changed(string Id, int Jobs);

/// <summary>The jobs of a batch that failed alike.</summary>
/// <param name="Cause">Names the group in a retry.</param>
/// <param name="FirstJob">The job whose <paramref name="Error"/> stands for them all.</param>
internal sealed record FailureGroup(string Cause, int Jobs, string FirstJob, string Error);

/// <param name="Next">The <c>cursor</c> of the next page; null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

internal sealed record InstanceInfo(string Id, string Name, int Sites, IReadOnlyList<string> Weights, IReadOnlyList<string> Warnings);

internal sealed record JobInfo
{
    public required string Id { get; init; }

    public required JobState State { get; init; }

    public required string Name { get; init; }

    /// <summary>Null for a job that was submitted alone.</summary>
    public string? Batch { get; init; }

    /// <summary>Its position in its batch, from 0.</summary>
    public int Index { get; init; }

    public required string Instance { get; init; }

    public required JsonElement Problem { get; init; }

    public int Priority { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? StartedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>The result in figures, or the best so far.</summary>
    public ResultSummary? Summary { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Error { get; init; }
}

/// <param name="Status">As in the result. A job succeeds even where this is <c>infeasible</c> or <c>unsolved</c>.</param>
/// <param name="TotalWeight">Null for a result that release 1.0.0 stored.</param>
/// <param name="Objective">The figure that <paramref name="Status"/> and <paramref name="LowerBound"/> are about, by its JSON name.</param>
internal sealed record ResultSummary(
    string Status, int Count, double MaxWeight, double LowerBound, double Seconds, double? TotalWeight, string? Objective)
{
    public const string CountObjective = "count", HeaviestObjective = "maxWeight", TotalObjective = "totalWeight";

    /// <summary>The statuses of a result that has no cover.</summary>
    public static IReadOnlyList<string?> WithoutCover { get; } = ["infeasible", "unsolved"];
}

/// <summary>A batch is over when none of its jobs is queued or running.</summary>
internal sealed record BatchInfo
{
    public required string Id { get; init; }

    public string? Name { get; init; }

    public int Priority { get; init; }

    /// <summary>Whether its jobs that have not begun are held back. They count as queued.</summary>
    public bool Paused { get; init; }

    public int Total { get; init; }

    public int Queued { get; init; }

    public int Running { get; init; }

    public int Succeeded { get; init; }

    public int Failed { get; init; }

    public int Cancelled { get; init; }

    /// <summary>How many of those that succeeded ended <c>infeasible</c> or <c>unsolved</c>.</summary>
    public int WithoutCover { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? StartAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }
}

internal sealed record TaskInfo(
    string Id, string Kind, JobState State, string? Worker, int Attempts, DateTimeOffset? StartedAt,
    DateTimeOffset? FinishedAt, string? Error);

internal sealed record WorkerInfo(
    string Id, int Slots, int Busy, string Version, DateTimeOffset StartedAt, DateTimeOffset SeenAt, bool Alive);

internal sealed record ScheduleInfo(string Id, string? Name, string Cron, string TimeZone, int Jobs, DateTimeOffset CreatedAt, bool Paused);

/// <param name="Truncated">Whether the job has more spans than these.</param>
internal sealed record TraceInfo(string TraceId, IReadOnlyList<SpanInfo> Spans, bool Truncated);

internal sealed record SpanInfo(
    string SpanId, string? ParentSpanId, string Name, string Service, DateTimeOffset Start, DateTimeOffset End,
    IReadOnlyDictionary<string, string> Attributes);
