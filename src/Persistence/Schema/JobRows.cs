using System.Text.Json;
using Coppice.Contracts;
using Coppice.Contracts.Http;

namespace Coppice.Persistence.Schema;

internal sealed class InstanceRow
{
    /// <summary>A hash of its blob.</summary>
    public string Id { get; set; } = "";

    /// <summary>The name of the first file that gave it.</summary>
    public string Name { get; set; } = "";

    public int Sites { get; set; }

    /// <summary>The length of its blob.</summary>
    public long Size { get; set; }

    /// <summary>For stops on roads: the instance that holds the roads, which is kept for as long as this one is.</summary>
    public string? RoadsId { get; set; }

    /// <summary>When it was last uploaded or submitted, to the hour.</summary>
    public DateTimeOffset UsedAt { get; set; }

    /// <summary>The blob, or its first piece if it is long. The others are <see cref="InstancePieceRow"/>s.</summary>
    public byte[] Data { get; set; } = [];
}

/// <summary>A later piece of a long blob. <c>pg_dump</c> fails on a single value of more than about 537 MB.</summary>
internal sealed class InstancePieceRow
{
    public string InstanceId { get; set; } = "";

    /// <summary>The position of its first byte in the blob.</summary>
    public long Start { get; set; }

    public byte[] Data { get; set; } = [];
}

internal sealed class JobRow
{
    /// <summary>See <see cref="Ids"/>.</summary>
    public long Id { get; set; }

    public JobState State { get; set; }

    public string Name { get; set; } = "";

    public string InstanceId { get; set; } = "";

    /// <summary>As the API takes it.</summary>
    public string Problem { get; set; } = "";

    public DateTimeOffset? StartedAt { get; set; }

    public DateTimeOffset? FinishedAt { get; set; }

    /// <summary>This and the figures below are those of the job's <see cref="ResultRow"/>, if it has one.</summary>
    public string? Status { get; set; }

    public int? Count { get; set; }

    public double? MaxWeight { get; set; }

    public double? LowerBound { get; set; }

    public double? Seconds { get; set; }

    /// <summary>Null, like <see cref="Objective"/>, for a result that release 1.0.0 stored.</summary>
    public double? TotalWeight { get; set; }

    public string? Objective { get; set; }

    public string? Error { get; set; }

    /// <returns>Null while the job has no result.</returns>
    public ResultSummary? Summary() =>
        this is { Status: { } status, Count: { } count, MaxWeight: { } maxWeight, LowerBound: { } lowerBound, Seconds: { } seconds }
            ? new ResultSummary(status, count, maxWeight, lowerBound, seconds, TotalWeight, Objective ?? ImpliedObjective())
            : null;

    /// <summary>Release 1.0.0 minimised the heaviest part if it was given a number of parts, and otherwise the count.</summary>
    private string ImpliedObjective() =>
        JsonElement.Parse(Problem).TryGetProperty("parts", out _) ? ResultSummary.HeaviestObjective : ResultSummary.CountObjective;
}

/// <summary>A job's result, or its best cover so far.</summary>
internal sealed class ResultRow
{
    public long JobId { get; set; }

    public byte[] Data { get; set; } = [];
}

/// <summary>The best cover's figures after one round of a job that runs in rounds. The final figures are on the job.</summary>
internal sealed class ProgressRow
{
    public long JobId { get; set; }

    /// <summary>The plan or join that gave them.</summary>
    public int Task { get; set; }

    public DateTimeOffset At { get; set; }

    public int Count { get; set; }

    public double MaxWeight { get; set; }

    public double? TotalWeight { get; set; }

    public double LowerBound { get; set; }
}
