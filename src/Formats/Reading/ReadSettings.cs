using Coppice.Solvers;

namespace Coppice.Formats.Reading;

/// <summary>The values of the reading options. The public <c>ReadOptions</c> wraps this record and documents each.</summary>
internal sealed record ReadSettings
{
    public const string NodesFormat = "nodes", RoadsFormat = "roads";

    public string? Format { get; init; }

    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    public string? Delimiter { get; init; }

    public string? DecimalMark { get; init; }

    public string? IdColumn { get; init; }

    public string? XColumn { get; init; }

    public string? YColumn { get; init; }

    public string? LatitudeColumn { get; init; }

    public string? LongitudeColumn { get; init; }

    public string? FromColumn { get; init; }

    public string? ToColumn { get; init; }

    public IReadOnlyList<string>? WeightColumns { get; init; }

    public Instance? Nodes { get; init; }

    public Instance? Roads { get; init; }

    public string? Travel { get; init; }

    public Quantity? SnapWithin { get; init; }

    /// <summary>A table of some of the nodes, which lends them its columns.</summary>
    public Instance? Visit { get; init; }

    public string? Layer { get; init; }

    public string? Coordinates { get; init; }

    public IReadOnlyDictionary<string, Unit>? Units { get; init; }

    public bool SkipBadRows { get; init; }

    /// <summary>Whether the file is read to be another's <see cref="Nodes"/>, for which columns alone will do.</summary>
    public bool IsNodes => NodesFormat.Equals(Format, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the file is read to be another's <see cref="Roads"/>, so that its lines count and its points do not.</summary>
    public bool IsRoads => RoadsFormat.Equals(Format, StringComparison.OrdinalIgnoreCase);
}
