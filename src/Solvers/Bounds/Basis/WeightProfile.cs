using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Basis;

/// <summary>What the sites ask of one weight, whatever its bound: the figures from which the lower bounds on that weight are worked out.</summary>
internal sealed class WeightProfile
{
    private readonly int threads;

    /// <param name="model">Undirected, with no choice of arcs.</param>
    /// <param name="index">The weight's position in the model.</param>
    /// <param name="asked">The problem that the model relaxes. The way to a single site is worked out on that, with its directions.</param>
    public WeightProfile(Model model, int index, Model asked, int threads)
    {
        this.threads = threads;
        Model = model;
        Weight = model.Weights[index];
        if (Weight.AtSites is { } amounts)
        {
            SumAtSites = amounts.Sum();
            LeastAtSite = model.Sites.Min(site => amounts[site]);
        }
        if ((model.HasDepot || Weight.AtSites is not null) && Reachability.Of(asked) is var reachability)
            HeaviestAlone = model.Sites.Max(site => reachability.Alone(index, site));
    }

    public Model Model { get; }

    public Weight Weight { get; }

    /// <summary>All the service, or all the demand.</summary>
    public double SumAtSites { get; }

    public double LeastAtSite { get; }

    /// <summary>The most that one site makes a part weigh all by itself; infinite if some site is cut off from the depots.</summary>
    public double HeaviestAlone { get; }

    /// <summary>How often a part covers the distance between any two of its nodes: a tour goes there and back.</summary>
    public int Trips => Model.Shape == Shape.Tour ? 2 : 1;

    /// <summary>For a weight on edges: a minimum spanning forest, with the depots and the optional nodes contracted.</summary>
    public Forest Forest => field ??= Model.Derive((nameof(Forest), Weight.Name), () => MinimumForest.ToPayFor(Model, Weight, threads));

    /// <summary>For a weight on edges, by node: the distance from the nearest depot. Null where there is none.</summary>
    public double[]? FromDepot => field ??= Model.HasDepot ? ShortestDistances.FromDepots(Model, Weight) : null;

    /// <summary>The least that a part weighs if it owns two given sites that are so far apart.</summary>
    public double Together(int a, int b, double between)
    {
        double travel = !Weight.IsOnEdges ? 0 : FromDepot is not { } depot ? Trips * between : Model.Shape switch
        {
            Shape.Tour => depot[a] + between + depot[b],
            Shape.Path => Math.Min(depot[a], depot[b]) + between,

            // A tree on three nodes is at least half the tour through them.
            _ => (depot[a] + between + depot[b]) / 2,
        };
        return travel + Weight.At(a) + Weight.At(b);
    }

    /// <summary>The most sites that a part can own: by a cap on their number, and by what each adds to this weight.</summary>
    public int MostSites(FleetLimits limits, int cap) => LeastAtSite > 0 ? (int)Math.Clamp(limits.Largest / LeastAtSite, 1, cap) : cap;

    /// <summary>
    /// A length above which a part has no edge that it needs to stay connected. A part that needs edges owns two sites; and a tour
    /// stays connected without its longest edge, which is the only one that can be over half of it.
    /// </summary>
    public double LongestEdge(FleetLimits limits) => (limits.Largest - 2 * LeastAtSite) / Trips;

    /// <summary>The least that so many parts weigh together: they hold a spanning forest of no more trees, or with depots of one.</summary>
    public double LeastTotal(int parts)
    {
        if (!Weight.IsOnEdges)
            return SumAtSites;
        int edges = Math.Max(0, Model.NodeCount - (Model.HasDepot ? 1 : parts));
        return edges > Forest.Lengths.Length ? double.PositiveInfinity : SumAtSites + Forest.Lengths.Take(edges).Sum();
    }
}
