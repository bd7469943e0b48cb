using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Solvers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using NetTopologySuite.Geometries;

namespace Coppice.Formats.Writing;

/// <summary>A result with the instance that gives its sites their ids and places, and the words that describe it to people.</summary>
internal sealed record Solved(Result Result, Instance Instance, string Title)
{
    /// <summary>The instance in which the result's sites are positions: where it covers edges, with a node for each.</summary>
    public Instance Instance { get; } = EdgeSites.AsSolved(Instance, Result);

    /// <summary>The instance as it was read.</summary>
    public Instance Source { get; } = Instance;

    /// <summary>Null unless the result covers edges.</summary>
    public ServedStreets? Streets => Instance == Source ? null : field ??= new ServedStreets(Result, (NetworkInstance)Source);

    /// <summary>What its sites are called.</summary>
    public string Noun => Streets is null ? "site" : "edge";

    /// <summary>The heading for <see cref="Passed"/> in a table of the parts.</summary>
    public string[] PassedHeading => Streets is null ? [] : ["passed"];

    /// <summary>The names of the parts' weights, the main one first.</summary>
    public string[] Weights { get; } = Result.Count == 0 ? [] : [.. Result.Parts[0].Weights.Keys];

    /// <summary>Without those of the junctions between stops on roads.</summary>
    public TextColumn SiteIds => (Instance.Snapped?.Stops ?? Instance).NodeIds;

    /// <summary>The problem's depots, used or not, as positions in the instance.</summary>
    public int[] Depots { get; } = Instance.NodeIds.PositionsOf(Result.Depots);

    /// <summary>What the part at a position is called.</summary>
    public int NumberOf(int index) => Result.Extract?.Number ?? index + 1;

    /// <summary>A result with one of the parts alone, which keeps its number and colour, and claims no proof.</summary>
    /// <exception cref="InputException">There is no such part.</exception>
    public Result Only(int number)
    {
        var part = Result.Parts.ElementAtOrDefault(number - 1)
            ?? throw InputException.Refuse("part", $"There is no part {number}; the cover has {Words.Count(Result.Count, "part")}.");
        return Result with
        {
            Parts = [part],
            Extract = (number, Colours[number - 1]),
            Status = Status.Feasible,
            MaxWeight = part.Weights[Weights[0]],
            TotalWeight = part.Weights[Weights[0]],
            LowerBound = 0,
            Guarantee = null,
            Depots = DepotOf(part) is >= 0 and int depot ? [Instance.Ids[depot]] : [],
            Skipped = [],
        };
    }

    /// <summary>A part's depot, or -1. A result stored in version 1 names its one depot, and its parts do not.</summary>
    public int DepotOf(Part part) => part.Depot ?? (Depots is [int only] ? only : -1);

    /// <summary>Whether parts may differ in their depot, so that a table of them needs a column for it.</summary>
    public bool HasSeveralDepots => Depots.Length > 1;

    /// <summary>"7 trees cover 120 sites", or "3 tours cover 40 sites from north and south; 1 skipped".</summary>
    public string Headline => Result.HasCover
        ? $"{Subject} cover{(Result.Count == 1 ? "s" : "")} "
            + Words.Count(Result.Parts.Sum(part => part.Sites.Length), Noun) + Origins
            + (Result.Skipped.Count == 0 ? "" : $"; {Words.Figure(Result.Skipped.Count)} skipped")
        : Result.Status == Status.Infeasible ? "No cover exists" : "No cover was found";

    /// <summary>What a summary, picture or report says beside the headline.</summary>
    public Figure[] Figures => Result.HasCover ? [Heaviest, .. Totals, .. Shares, .. Proof] : [];

    public Figure Heaviest => new("Heaviest", Amount(Weights[0], Result.MaxWeight));

    /// <summary>The main weight's total. That of a column of the sites is the same in every cover, so the total travel follows it.</summary>
    public Figure[] Totals => Weights.First(weight => weight != Problem.Sites && ColumnOf(weight) is null) switch
    {
        var travel when travel == Weights[0] => [new("Total", Amount(travel, Result.TotalWeight))],
        var travel =>
        [
            new($"Total {Weights[0]}", Amount(Weights[0], Result.TotalWeight)),
            new($"Total {travel}", Amount(travel, Result.Parts.Sum(part => part.Weights[travel]))),
        ],
    };

    /// <summary>Where edges are covered: how much of the travel serves them, and how much only passes them.</summary>
    public Figure[] Shares => Streets is { } streets ? SharesIn(streets.Total) : [];

    /// <summary>The lower bound and the gap, each of which says what it is about.</summary>
    public Figure[] Proof => Result.Objective switch
    {
        _ when Result.Extract is not null => [],
        Objective.Count => [new("Lower bound", Words.Count((long)Result.LowerBound, Result.Shape.Name())), Gap($"fewest {Result.Shape.Name()}s")],
        Objective.Total => [new("Lower bound", Amount(Weights[0], Result.LowerBound), "in total"), Gap("least total")],
        _ => [new("Lower bound", Amount(Weights[0], Result.LowerBound), "for the heaviest"), Gap("lightest heaviest part")],
    };

    /// <summary>For each part, an index into <see cref="Colouring.Palette"/>.</summary>
    public int[] Colours => field ??= Result.Extract is var (_, colour) ? [colour] : Colouring.Of(Result, Projection.Of(Instance));

    /// <summary>The weight that one gauge for each part follows: the main one if loads are evened out, else the limit that is tightest.</summary>
    public string Gauged => Result.Parts[0].Bounds.Count == 0 || Result.MinimisesMaxWeight
        ? Weights[0]
        : Result.Parts[0].Bounds.Keys.MaxBy(name => Result.Parts.Sum(part => Math.Min(1, Share(part, name))))!;

    /// <summary>The depots that have parts, in the problem's order, as the end of a headline.</summary>
    private string Origins => Depots.Intersect(Result.Parts.Select(DepotOf)).ToList() switch
    {
        [] => "",
        { Count: <= 2 } used => $" from {Words.List(used.Select(depot => Instance.Ids[depot]))}",
        var used => $" from {Words.Count(used.Count, "depot")}",
    };

    /// <summary>The unit of the duration that a speed adds. VRPLIB's limit on length plus service is such a duration, and has none.</summary>
    private Unit DurationUnit => Instance.Stated is { Distance: not null, Service: not null } ? Unit.None
        : Instance.WeightColumns[Instance.DefaultWeight(Instance.WeightColumns)].Unit == Unit.Metres ? Unit.Seconds
        : Unit.Hours;

    private Dictionary<Part, Polygon[]> OutlinesByPart => field ??= Result.Parts.Zip(Outlines.Of(Result, Instance) ?? []).ToDictionary();

    /// <summary>Empty unless the part is a district of points.</summary>
    public Polygon[] OutlineOf(Part part) => OutlinesByPart.GetValueOrDefault(part, []);

    /// <summary>A part's lines, without the streets that it only passes.</summary>
    public List<List<int>> OwnLines(Part part) =>
        Lines.Of(part, Result.Shape, Instance, Streets?.Serves(part) is { } serves ? edge => serves[edge] : null);

    /// <summary>The streets that a part only passes; none unless edges are covered.</summary>
    public List<List<int>> PassedLines(Part part) =>
        Streets?.Serves(part) is { } serves ? Lines.Of(part, Result.Shape, Instance, edge => !serves[edge]) : [];

    /// <summary>A weight's unit, or nothing.</summary>
    public string UnitOf(string weight) => Quantity.Symbol(
        Array.Find(Instance.WeightColumns, column => column.Name == weight)?.Unit
        ?? ColumnOf(weight)?.Unit
        ?? (weight == Problem.Duration ? DurationUnit : Unit.None));

    /// <summary>Its id, and why it was skipped.</summary>
    public string Describe(SkippedSite skipped) => $"{Instance.Ids[skipped.Site]}: {skipped.Reason}";

    public string Amount(string weight, double value) => $"{Words.Figure(value)} {UnitOf(weight)}".TrimEnd();

    /// <summary>"9.4 of 12 km".</summary>
    public string Load(Part part, string weight)
    {
        double load = weight == Problem.Sites ? part.Sites.Length : part.Weights[weight];
        return part.Bounds.TryGetValue(weight, out double bound) ? $"{Words.Figure(load)} of {Amount(weight, bound)}" : Amount(weight, load);
    }

    /// <summary>"1.2 km (14%)": what a part only passes; nothing unless edges are covered.</summary>
    public string[] Passed(Part part) => Streets is { } streets && SharesIn(streets.SharesOf(part))[1] is var (_, text) ? [text] : [];

    /// <summary>A part's load over its bound, or with no bound over the heaviest part's.</summary>
    public double Share(Part part, string weight) =>
        part.Bounds.GetValueOrDefault(weight, Result.MaxWeight) is > 0 and double scale ? part.Weights[weight] / scale : 0;

    private Figure[] SharesIn(TravelShares shares) =>
    [
        new("Served", Amount(Streets!.Weight, shares.Served), $"({Words.Figure(Math.Round(100 * shares.ServedShare, 1))}%)"),
        new("Passed", Amount(Streets.Weight, shares.Passed), $"({Words.Figure(Math.Round(100 * (1 - shares.ServedShare), 1))}%)"),
    ];

    /// <summary>How far above its lower bound the cover is, rounded up.</summary>
    /// <param name="best">What is proved where there is no gap.</param>
    private Figure Gap(string best)
    {
        if (Result.Status == Status.Optimal)
            return new("Gap", "none:", $"{best} proved");
        double percent = Math.Ceiling(1000 * (Result.Achieved / Result.LowerBound - 1) - 1e-9) / 10;
        return Result.LowerBound <= 0 ? new("Gap", "unknown") : new("Gap", $"{Words.Figure(percent)}%", $"in the {Result.Objective.Name()}");
    }

    /// <summary>The column of the sites that a weight adds up; null for a weight on edges, and for <c>sites</c>.</summary>
    private SiteColumn? ColumnOf(string weight)
    {
        if (weight == Problem.Sites || Instance.Weights.Contains(weight))
            return null;
        var column = Instance.SiteColumns.FirstOrDefault(column => column.Name == weight);
        if (column is null || weight != Problem.Duration)
            return column;

        // A speed adds a weight of this name too. That one includes travel, so its loads are not the column's sums.
        var part = Result.Parts[0];
        double sum = part.Sites.Sum(site => SiteColumns.Amount(column, site)?.Value ?? 0);
        return Weights.Intersect(Instance.Weights).Any() && Math.Abs(sum - part.Weights[weight]) <= 1e-9 * sum ? column : null;
    }

    private string Subject => Result.Extract is var (number, _)
        ? $"{Words.Capital(Result.Shape.Name())} {number}"
        : Words.Count(Result.Count, Result.Shape.Name());
}
