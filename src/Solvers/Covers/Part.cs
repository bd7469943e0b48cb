using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Runtime.InteropServices;
using Coppice.Solvers.Covers;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers;

/// <summary>One tree, path or tour of a cover.</summary>
public sealed class Part
{
    /// <summary>The <see cref="DepotNode"/> of a part in a problem with no depot.</summary>
    internal const int NoDepot = -1;

    /// <summary>The part takes the arrays over.</summary>
    internal Part(int[] sites, Edge[] edges, int depot = NoDepot)
        : this(ImmutableCollectionsMarshal.AsImmutableArray(sites), ImmutableCollectionsMarshal.AsImmutableArray(edges), depot)
    {
    }

    internal Part(ImmutableArray<int> sites, ImmutableArray<Edge> edges, int depot = NoDepot)
    {
        Sites = sites;
        Edges = edges;
        DepotNode = depot;
    }

    /// <summary>Its own sites, as positions in <see cref="Instance.Ids"/>; in travel order for a path or tour. A depot is not one.</summary>
    /// <remarks>Where edges are covered, they are positions in <see cref="Solver.SiteIds"/>.</remarks>
    public ImmutableArray<int> Sites { get; }

    /// <summary>Its edges, which may pass other sites; in travel order for a path or tour.</summary>
    public ImmutableArray<Edge> Edges { get; }

    /// <summary>The id of each of its <see cref="Edges"/>, where edges are covered or there are parallel arcs to choose among; else empty.</summary>
    public IReadOnlyList<string> EdgeIds { get; internal init; } = [];

    /// <summary>Its depot, as a position in <see cref="Instance.Ids"/>; null where the problem has none.</summary>
    public int? Depot => DepotNode == NoDepot ? null : DepotNode;

    /// <summary>Its main weight and every bounded one, service included, and the sum of each capacity's column.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; internal init; } = NamedValues.None;

    /// <summary>The bounds and capacities that it is held to. With a fleet, the main weight's is that of the vehicle it was given.</summary>
    public IReadOnlyDictionary<string, double> Bounds { get; internal init; } = NamedValues.None;

    /// <summary>
    /// For cables from a depot: what each of its <see cref="Edges"/> carries, as the number of <c>sites</c> beyond it and as their sum
    /// of each column that has a capacity or is the main weight. Otherwise empty.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> EdgeLoads { get; internal init; } = NoEdgeLoads;

    internal static IReadOnlyDictionary<string, IReadOnlyList<double>> NoEdgeLoads => ReadOnlyDictionary<string, IReadOnlyList<double>>.Empty;

    internal int DepotNode { get; }

    /// <summary>
    /// Where edges are covered: the street of each of its <see cref="Edges"/>. A finished result has <see cref="EdgeIds"/> instead.
    /// </summary>
    internal int[] Streets { get; init; } = [];

    /// <summary>For each of its <see cref="Streets"/>, whether it is served there: a walk serves its next own street when it first can.</summary>
    internal bool[] Serving()
    {
        bool[] serves = new bool[Streets.Length];
        for (int index = 0, served = 0; index < serves.Length && served < Sites.Length; index++)
            served += (serves[index] = Streets[index] == Sites[served]) ? 1 : 0;
        return serves;
    }

    /// <summary>The same part, with the <see cref="Streets"/> that its <see cref="EdgeIds"/> name if it has none yet.</summary>
    internal Part On(Streets streets) => Streets.Length > 0
        ? this
        : new Part(Sites, Edges, DepotNode) { Streets = [.. EdgeIds.Select(streets.Find)], EdgeIds = EdgeIds, Weights = Weights, Bounds = Bounds };

    /// <summary>For each node that its edges touch, the nodes at their other ends.</summary>
    internal ILookup<int, int> Neighbours() => Edges.Concat(Edges.Select(edge => edge.Reversed)).ToLookup(edge => edge.From, edge => edge.To);

    /// <summary>The path or tour that goes straight from each site to the next, starting at the depot if there is one.</summary>
    internal static Part Through(int[] sites, bool closed = false, int depot = NoDepot)
    {
        int[] stops = depot == NoDepot ? sites : [depot, .. sites];
        var edges = new Edge[closed && stops.Length > 1 ? stops.Length : stops.Length - 1];
        for (int index = 0; index < edges.Length; index++)
            edges[index] = new Edge(stops[index], stops[index + 1 == stops.Length ? 0 : index + 1]);
        return new Part(sites, edges, depot);
    }
}
