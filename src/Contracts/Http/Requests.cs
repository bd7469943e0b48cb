using System.Text.Json;
using System.Text.Json.Serialization;

namespace Coppice.Contracts.Http;

/// <summary>The body of <c>POST /jobs</c>.</summary>
/// <param name="Name">A label for lists and results; by default the name that the instance was first uploaded under.</param>
internal sealed record JobRequest(string Instance, JsonElement Problem, string? Name = null, int? Priority = null);

/// <summary>The body of <c>POST /batches</c>, with either <see cref="Jobs"/> or <see cref="Sweep"/>.</summary>
internal sealed record BatchRequest
{
    public string? Name { get; init; }

    public int? Priority { get; init; }

    /// <summary>The jobs are stored now, and none runs before this.</summary>
    public DateTimeOffset? StartAt { get; init; }

    public IEnumerable<BatchJob>? Jobs { get; init; }

    public Sweep? Sweep { get; init; }
}

internal sealed record BatchJob(string Instance, JsonElement Problem, string? Name = null);

/// <summary>One job for each combination of the lists that are given. Instances vary slowest and seeds fastest.</summary>
internal sealed record Sweep
{
    public IReadOnlyList<string> Instances { get; init; } = [];

    /// <summary>What the jobs have in common.</summary>
    public JsonElement? Problem { get; init; }

    /// <summary>
    /// Each is a bound on the main weight (<c>500</c>, <c>"20km"</c>) or bounds by name (<c>{"sites": 25}</c>),
    /// laid over the problem's own.
    /// </summary>
    public IReadOnlyList<JsonElement>? Bounds { get; init; }

    /// <summary>
    /// Each is a limit (<c>40</c>) or limits by column (<c>{"doors": 100}</c>), laid over the problem's own. A limit with no column is
    /// on that of the problem's only capacity, or else on <c>demand</c>.
    /// </summary>
    /// <remarks>Left out when null, because a server of release 1.0.0 refuses a field that it does not know.</remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<JsonElement>? Capacities { get; init; }

    public IReadOnlyList<int>? Parts { get; init; }

    /// <summary>Names; or just <c>all</c>, for each algorithm that suits the instance and the problem.</summary>
    public IReadOnlyList<string>? Algorithms { get; init; }

    public IReadOnlyList<long>? Seeds { get; init; }
}

/// <summary>The body of <c>POST /schedules</c>: a batch to submit again and again.</summary>
/// <param name="Cron">Five fields, from the minute to the day of the week.</param>
/// <param name="TimeZone">An IANA name; by default UTC.</param>
internal sealed record ScheduleRequest(string Cron, BatchRequest Batch, string? TimeZone = null);
