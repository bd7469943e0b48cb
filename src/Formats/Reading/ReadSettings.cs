using Coppice.Solvers;

namespace Coppice.Formats.Reading;

/// <summary>The values of the reading options. The public <c>ReadOptions</c> wraps this record and documents each.</summary>
internal sealed record ReadSettings
{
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
}
