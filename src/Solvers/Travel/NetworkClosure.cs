using System.Runtime.InteropServices;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// On a network a link is the shortest path. Paths are found when first asked for, and their lengths are kept. An undirected one is
/// always searched from its lower node, so that ties fall one way.
/// </summary>
internal sealed class NetworkClosure : MetricClosure
{
    /// <summary>Round a hub many sites are near, and a few of them will do.</summary>
    private const int EdgesOfAHub = 16;

    /// <summary>How many more edges a search may follow for each site that depends on its link. The sum over a cover stays linear.</summary>
    private const long EdgesPerSite = 64;

    private readonly Graph graph;
    private readonly bool directed;
    private readonly double[] lengths;
    private readonly BidirectionalDijkstra finder;
    private readonly DijkstraSearch outward, inward;
    private readonly DepotLinks? depotLinks;
    private readonly LinkCache cache;

    /// <summary>The columns that the model uses; and by the instance's column, its place among those.</summary>
    private readonly int[] columns, columnPlaces;
    private LinkEstimates? estimates;

    public NetworkClosure(Model model, WeightedSum blend, NetworkInstance network)
        : base(model, blend)
    {
        graph = network.Graph;
        directed = network.IsDirected;
        lengths = blend.Over(graph);
        double[] backwards = directed ? blend.Over(network.Transposed) : lengths;
        finder = new BidirectionalDijkstra(graph, lengths, network.Transposed, backwards);
        outward = new DijkstraSearch(graph, lengths) { MostEdges = EdgesOfAHub };
        inward = directed ? new DijkstraSearch(network.Transposed, backwards) { MostEdges = EdgesOfAHub } : outward;
        depotLinks = model.HasDepot ? new DepotLinks(model, blend) : null;
        columns = [.. model.Columns];
        columnPlaces = [.. network.WeightColumns.Select((_, column) => Array.IndexOf(columns, column))];
        cache = new LinkCache(network.NodeCount, columns.Length, directed);
    }

    /// <summary>How many edges a search follows before it gives up. Links that long are of no use to a local move.</summary>
    public long Horizon { get; init; } = 100_000;

    public override bool Estimates => true;

    public override bool SearchesToClose => Model.Shape == Shape.Tour && depotLinks is not { HasEveryDepot: true };

    public override double Length(int column, int a, int b) => Known(column, a, b) ?? Search(a, b, Horizon)[columnPlaces[column]];

    public override double Estimate(int column, int a, int b) =>
        Known(column, a, b) ?? (estimates ??= LinkEstimates.Of(Model, Blend)).Length(column, a, b);

    public override void LookFurther(int a, int b, int sites)
    {
        if (Known(columns[0], a, b) is null or double.PositiveInfinity)
            Search(a, b, Math.Max(Horizon, EdgesPerSite * sites));
    }

    public override void Expand(int a, int b, List<Edge> edges)
    {
        int first = edges.Count;
        if (depotLinks?.Find(a, b).Tree is { } tree)
        {
            tree.Expand(a, b, edges);
        }
        else if (Find(a, b, long.MaxValue))
        {
            finder.AddEdges(edges);
            if (!directed && a > b)
                TurnRound(CollectionsMarshal.AsSpan(edges)[first..]);
        }
        else
        {
            base.Expand(a, b, edges);
        }
    }

    public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false)
    {
        int[] nearest = new int[sites.Length * count], positions = new int[graph.NodeCount];
        Array.Fill(nearest, -1);
        for (int position = 0; position < sites.Length; position++)
            positions[sites[position]] = position + 1;
        var search = incoming ? inward : outward;
        for (int position = 0; position < sites.Length; position++)
        {
            Stop.ThrowIfCancellationRequested();
            int from = sites[position];
            search.Start(from);

            // The search finds the links to the nearest on its way, until it passes a hub whose edges it does not all follow.
            bool findsLinks = columns.Length == 1 && !incoming;
            for (int found = 0, work = 0; found < count && work < Horizon / 2 && search.Next(out int node);)
            {
                if (node != from && positions[node] > 0)
                {
                    nearest[position * count + found++] = positions[node] - 1;
                    if (findsLinks && cache.Find(from, node).IsEmpty)
                        cache.Add(from, node)[0] = search.Length(columns[0], node);
                }
                findsLinks &= graph.Degree(node) <= EdgesOfAHub;
                work += 2 * Math.Min(EdgesOfAHub, graph.Degree(node));
            }
        }
        return nearest;
    }

    /// <summary>Where the depots are too many for a tree each, one search from all of them goes by the way out alone.</summary>
    protected override int[] FindNearestDepots() =>
        depotLinks!.HasEveryDepot ? base.FindNearestDepots() : [.. Enumerable.Range(0, graph.NodeCount).Select(depotLinks.Forest.RootOf)];

    private static void TurnRound(Span<Edge> path)
    {
        path.Reverse();
        foreach (ref var edge in path)
            edge = edge.Reversed;
    }

    /// <summary>A part cannot do without the link to its depot, so that one is searched for however long it is.</summary>
    private bool Find(int a, int b, long horizon)
    {
        Stop.ThrowIfCancellationRequested();
        if (Model.Roles.IsDepot(a) || Model.Roles.IsDepot(b))
            horizon = long.MaxValue;
        return directed ? finder.Find(a, b, horizon) : finder.Find(Math.Min(a, b), Math.Max(a, b), horizon);
    }

    private double? Known(int column, int a, int b) =>
        a == b ? 0
        : depotLinks?.Find(a, b) is ({ } tree, int far) ? tree.Length(column, far)
        : cache.Find(a, b) is { IsEmpty: false } kept ? kept[columnPlaces[column]]
        : null;

    private Span<double> Search(int a, int b, long horizon)
    {
        bool found = Find(a, b, horizon);
        var kept = cache.Add(a, b);
        for (int place = 0; place < columns.Length; place++)
            kept[place] = found ? finder.Length(columns[place]) : double.PositiveInfinity;
        return kept;
    }
}
