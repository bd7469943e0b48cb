using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Quick;

/// <summary>
/// Walks weigh what their streets add, and what they pass. They pass at least what the <see cref="DepotCuts"/> ask, and at least what
/// parity asks. For that, put a moat round each junction where an odd number of the streets meet, reaching half way to the nearest other.
/// No two moats overlap, and some pass crosses each, unless a path starts or ends inside it.
/// </summary>
internal sealed class StreetBound : IWeightBound
{
    public const Features Supports = Features.Routes | Features.EdgeSites | Features.Objectives | Features.Depots | Features.Limits
        | Features.Directed | Features.OptionalNodes | Features.ParallelArcs;

    /// <summary>Sums of many lengths are shaved by this much, so that rounding cannot lift a bound above a cover.</summary>
    public const double Safely = 1 - 1e-12;

    private readonly Model model;

    /// <summary>By n: the widths of all the moats but the n widest.</summary>
    private readonly double[] moats;

    private StreetBound(Model model, Weight weight)
    {
        this.model = model;
        Served = weight.AtSites!.Sum();
        Largest = (model.IsWeak ? double.PositiveInfinity : weight.Bound) * Tolerance.Generous;
        Cuts = model.HasDepot ? new DepotCuts(model, weight) : null;

        var required = RequiredStreets.Of(model);
        int[] odd = Array.FindAll(required.Junctions, junction => required.IsOdd[junction]);
        var forest = new TerminalForest(required.Undirected, required.Undirected.Weights[weight.Column], odd).Forest;
        Dictionary<int, double> widths = [];
        foreach (var ((a, b), length) in forest.Edges.Zip(forest.Lengths))
        {
            widths.TryAdd(a, weight.Factor * length / 2);
            widths.TryAdd(b, weight.Factor * length / 2);
        }
        moats = [.. widths.Values.OrderDescending(), 0];
        for (int index = moats.Length - 2; index >= 0; index--)
            moats[index] += moats[index + 1];
    }

    /// <summary>What all the streets add to the weight.</summary>
    public double Served { get; }

    /// <summary>The most of it that a part may have.</summary>
    public double Largest { get; }

    public bool IsOnePiece => RequiredStreets.Of(model).PieceCount == 1;

    /// <summary>Null where there is no depot.</summary>
    public DepotCuts? Cuts { get; }

    /// <summary>Null where it has nothing to say about the problem, or about that weight.</summary>
    public static StreetBound? For(Model asked, WeightProfile profile)
    {
        if (asked.Streets is null || !asked.IsWithin(Supports) || !profile.Weight.IsOnEdges)
            return null;
        var model = Relaxations.OfArcs(asked);
        string name = profile.Weight.Name;
        return model.Derive((typeof(StreetBound), name), () => new StreetBound(model, model.Weights.First(weight => weight.Name == name)));
    }

    public int Count(FleetLimits limits, int mostSites)
    {
        double byCuts = Cuts?.Passed(limits.Largest) ?? 0;
        int parts = 1;
        while (parts <= model.SiteCount && Safely * (Served + Math.Max(byCuts, Moats(parts))) > limits.Holds(parts))
            parts++;
        return parts;
    }

    public double Heaviest(int parts) => Total(parts) / parts;

    public double Total(PartCounts counts) => Total(counts.Most);

    private double Total(int parts) => Safely * (Served + Math.Max(Cuts?.Passed(Largest) ?? 0, Moats(parts)));

    /// <summary>Each end of a path may spare one moat, and so may each depot or other start.</summary>
    private double Moats(int parts) => model.Shape == Shape.Tour
        ? moats[0]
        : moats[Math.Min(moats.Length - 1, parts + (model.HasDepot ? Math.Min(parts, model.Depots.Length) : parts))];
}
