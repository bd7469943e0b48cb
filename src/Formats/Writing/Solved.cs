using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Solvers;

namespace Coppice.Formats.Writing;

/// <summary>A result with the instance that gives its sites their ids and places, and the words that describe it to people.</summary>
internal sealed record Solved(Result Result, Instance Instance, string Title)
{
    /// <summary>The names of the parts' weights, the main one first.</summary>
    public string[] Weights { get; } = Result.Count == 0 ? [] : [.. Result.Parts[0].Weights.Keys];

    /// <summary>A site, or -1.</summary>
    public int Depot { get; } = Result.Depot is null ? -1 : Instance.NodeIds.IndexOf(Result.Depot);

    /// <summary>The problem's depots, used or not, as positions in the instance.</summary>
    public int[] Depots { get; } = Instance.NodeIds.PositionsOf(Result.Depots);

    /// <summary>A part's depot, or -1. A result stored in version 1 names its one depot, and its parts do not.</summary>
    public int DepotOf(Part part) => part.Depot ?? (Depots is [int only] ? only : -1);

    /// <summary>"7 trees cover 120 sites".</summary>
    public string Headline => Result.HasCover
        ? $"{Words.Count(Result.Count, Result.Shape.Name())} cover{(Result.Count == 1 ? "s" : "")} "
            + Words.Count(Instance.SiteCount - (Depot < 0 ? 0 : 1), "site") + (Depot < 0 ? "" : $" from {Result.Depot}")
        : Result.Status == Status.Infeasible ? "No cover exists" : "No cover was found";

    /// <summary>What a summary, picture or report says beside the headline.</summary>
    public (string Label, string Text)[] Figures => !Result.HasCover ? [] :
    [
        ("Heaviest", Amount(Weights[0], Result.MaxWeight)),
        ("Lower bound", Result.MinimisesMaxWeight
            ? Amount(Weights[0], Result.LowerBound)
            : Words.Count((long)Result.LowerBound, Result.Shape.Name())),
        ("Gap", Gap),
    ];

    /// <summary>For each part, an index into <see cref="Colouring.Palette"/>.</summary>
    public int[] Colours => field ??= Colouring.Of(Result, Projection.Of(Instance));

    /// <summary>How far above its lower bound the cover is, rounded up.</summary>
    private string Gap => Result.Status == Status.Optimal ? "none: optimal"
        : Result.LowerBound <= 0 ? "unknown"
        : $"{Words.Figure(Math.Ceiling(1000 * (Result.Achieved / Result.LowerBound - 1) - 1e-9) / 10)}%";

    /// <summary>
    /// A weight's unit, or nothing. A duration that comes from a speed is in seconds for metres, and otherwise in hours.
    /// </summary>
    public string UnitOf(string weight)
    {
        var columns = Instance.WeightColumns;
        return Quantity.Symbol(Array.Find(columns, column => column.Name == weight)?.Unit
            ?? (weight == Problem.Sites ? Unit.None : columns[Instance.DefaultWeight(columns)].Unit == Unit.Metres
                ? Unit.Seconds
                : Unit.Hours));
    }

    public string Amount(string weight, double value) => $"{Words.Figure(value)} {UnitOf(weight)}".TrimEnd();

    /// <summary>"9.4 of 12 km".</summary>
    public string Load(Part part, string weight)
    {
        double load = weight == Problem.Sites ? part.Sites.Length : part.Weights[weight];
        return part.Bounds.TryGetValue(weight, out double bound) ? $"{Words.Figure(load)} of {Amount(weight, bound)}" : Amount(weight, load);
    }

    /// <summary>A part's load over its bound, or with no bound over the heaviest part's.</summary>
    public double Share(Part part, string weight) =>
        part.Bounds.GetValueOrDefault(weight, Result.MaxWeight) is > 0 and double scale ? part.Weights[weight] / scale : 0;
}
