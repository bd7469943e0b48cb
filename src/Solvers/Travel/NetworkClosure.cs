using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// On a network a link is the shortest path. Paths are found when first asked for, and their lengths are kept: in <see cref="NearLinks"/>
/// once the closure is used for near sites, and otherwise in a cache. An undirected one is always searched from its lower node, so that ties
/// fall one way.
/// </summary>
internal sealed class NetworkClosure : MetricClosure
{
    /// <summary>How many more edges a search may follow for each site that depends on its link. The sum over a cover stays linear.</summary>
    private const long EdgesPerSite = 64;

    /// <summary>At a node with more edges than this, a search is quicker than a look at each.</summary>
    private const int MostEdgesCompared = 16;

    private readonly Graph graph, transposed;
    private readonly bool directed;
    private readonly double[] lengths, backwards;
    private readonly BidirectionalDijkstra finder;
    private readonly DepotLinks? depotLinks;
    private readonly LinkCache cache;

    /// <summary>The columns that the model uses; and by the instance's column, its place among those.</summary>
    private readonly int[] columns, columnPlaces;
    private LinkEstimates? estimates;
    private NearLinks? near;
    private LinkSearch? ballSearch;
    private NearSites? outward, inward;

    public NetworkClosure(Model model, WeightedSum blend, NetworkInstance network)
        : base(model, blend)
    {
        graph = network.Graph;
        directed = network.IsDirected;
        lengths = blend.Over(graph);
        transposed = network.Transposed;
        backwards = directed ? blend.Over(transposed) : lengths;
        finder = new BidirectionalDijkstra(graph, lengths, transposed, backwards);
        depotLinks = model.HasDepot ? new DepotLinks(model, blend) : null;
        columns = [.. model.Columns];
        columnPlaces = [.. network.WeightColumns.Select((_, column) => Array.IndexOf(columns, column))];
        cache = new LinkCache(network.NodeCount, columns.Length, directed);
    }

    /// <summary>How many edges a search follows before it gives up. Links that long are of no use to a local move.</summary>
    public long Horizon { get; init; } = 100_000;

    public override bool Estimates => true;

    public override bool SearchesToClose => Model.Shape == Shape.Tour && depotLinks is not { HasEveryDepot: true };

    public override double Length(int column, int a, int b) =>
        TryKnown(column, a, b, out double length) ? length : Search(a, b, Horizon)[columnPlaces[column]];

    public override double Estimate(int column, int a, int b) => TryKnown(column, a, b, out double length)
        ? length
        : (estimates ??= LinkEstimates.Of(Model, Blend)).Length(column, a, b, least: near?.Radius(Ordered(a, b).From) ?? 0);

    /// <summary>For work that will ask for many short links. It is called before any is, since a ball may break a tie another way.</summary>
    public void KeepNearLinks()
    {
        if (near is null && (near = NearLinks.Of(Model, Blend, graph)) is not null)
            ballSearch = new LinkSearch(graph, lengths);
    }

    public override void LookFurther(int a, int b, int sites)
    {
        if (!TryKnown(columns[0], a, b, out double length) || double.IsInfinity(length))
            Search(a, b, Math.Max(Horizon, EdgesPerSite * sites));
    }

    public override void Expand(int a, int b, List<Edge> edges)
    {
        if (depotLinks?.Find(a, b).Tree is { } tree)
        {
            tree.Expand(a, b, edges);
            return;
        }
        int first = edges.Count;
        var (from, to) = Ordered(a, b);
        if (near?.Find(from, to, ballSearch!) is >= 0 and int place)
            ExpandInBall(from, to, place, edges);
        else if (near is null && PlainEdge(from, to) >= 0)
            edges.Add(new Edge(from, to));
        else if (Find(a, b, long.MaxValue))
            finder.AddEdges(edges);
        else
            base.Expand(from, to, edges);
        if (from != a)
            TurnRound(CollectionsMarshal.AsSpan(edges)[first..]);
    }

    public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false)
    {
        KeepNearLinks();
        if (incoming && directed)
            return (inward ??= new NearSites(transposed, backwards, balls: null, Horizon)).Of(sites, count, threads, Stop).Nearest;
        var (nearest, links) = (outward ??= new NearSites(graph, lengths, near, Horizon)).Of(sites, count, threads, Stop);
        foreach (var ((from, to), length) in columns.Length == 1 && Blend.Terms is [(_, 1)] ? links : [])
        {
            if (cache.Find(from, to).IsEmpty)
                cache.Add(from, to)[0] = length;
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
        var (from, to) = Ordered(a, b);
        return finder.Find(from, to, horizon);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Edge Ordered(int a, int b) => directed ? new Edge(a, b) : new Edge(Math.Min(a, b), Math.Max(a, b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryKnown(int column, int a, int b, out double length)
    {
        var (from, to) = Ordered(a, b);
        length = 0;
        if (a == b)
            return true;
        if (depotLinks?.Find(a, b) is ({ } tree, int far))
            length = tree.Length(column, far);
        else if (near?.Find(from, to, ballSearch!) is >= 0 and int place)
            length = near.Length(place, columnPlaces[column]);
        else if (near is null && PlainEdge(from, to) is >= 0 and int slot)
            length = graph.Weights[column][slot];
        else if (cache.Find(a, b) is { IsEmpty: false } kept)
            length = kept[columnPlaces[column]];
        else
            return false;
        return true;
    }

    /// <summary>The slot of an edge that is plainly the shortest path, being shorter than any way out and any way in together; or -1.</summary>
    private int PlainEdge(int from, int to)
    {
        if (Math.Max(graph.Degree(from), graph.Degree(to)) > MostEdgesCompared || graph.Find(from, to) is not (>= 0 and int slot))
            return -1;
        return lengths[slot] < Least(lengths, from) + Least(backwards, to) ? slot : -1;

        double Least(double[] bySlot, int node)
        {
            double least = double.PositiveInfinity;
            foreach (double length in bySlot.AsSpan(graph.Starts[node], graph.Degree(node)))
                least = double.MinNative(least, length);
            return least;
        }
    }

    /// <summary>Most links are one edge. For any other, the search that found the ball finds the same path again.</summary>
    private void ExpandInBall(int from, int to, int place, List<Edge> edges)
    {
        int slot = graph.Find(from, to);
        bool isEdge = slot >= 0;
        for (int column = 0; column < columns.Length; column++)
            isEdge = isEdge && graph.Weights[columns[column]][slot] == near!.Length(place, column);
        if (isEdge)
        {
            edges.Add(new Edge(from, to));
            return;
        }
        var back = ballSearch!.PathBack(from, to)!;
        for (int at = back.Count - 1; at > 0; at--)
            edges.Add(new Edge(back[at], back[at - 1]));
    }

    private Span<double> Search(int a, int b, long horizon)
    {
        bool found = Find(a, b, horizon);
        var kept = cache.Add(a, b);
        for (int place = 0; place < columns.Length; place++)
            kept[place] = found ? finder.Length(columns[place]) : double.PositiveInfinity;
        return kept;
    }
}
