using System.Runtime.InteropServices;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// On a network a link is the shortest route. Routes are found when first asked for, always from the lower site so that
/// ties fall one way, and their lengths are kept.
/// </summary>
internal sealed class NetworkClosure : MetricClosure
{
    /// <summary>How many edges a search follows before it gives up. Links that long are of no use to a local move.</summary>
    private const int Horizon = 100_000;

    /// <summary>Round a hub many sites are near, and a few of them will do.</summary>
    private const int EdgesOfAHub = 16;

    private readonly Graph graph;
    private readonly BidirectionalDijkstra finder;
    private readonly DijkstraSearch dijkstra;
    private readonly ShortestPathTree? depotRoutes;
    private readonly LinkCache table;
    private readonly int[] columns, columnPlaces;
    private LinkEstimates? guesses;

    public NetworkClosure(Model model, WeightedSum blend, NetworkInstance network)
        : base(model, blend)
    {
        graph = network.Graph;
        double[] lengths = blend.Over(graph);
        (finder, dijkstra) = (new BidirectionalDijkstra(graph, lengths), new DijkstraSearch(graph, lengths) { MostEdges = EdgesOfAHub });
        depotRoutes = model.HasDepot ? ShortestPathTree.Of(model, blend) : null;
        columns = [.. model.Columns];
        columnPlaces = [.. network.WeightColumns.Select((_, column) => Array.IndexOf(columns, column))];
        table = new LinkCache(network.SiteCount, columns.Length);
    }

    public override bool Guesses => true;

    public override double Length(int column, int a, int b) => Known(column, a, b) ?? Search(a, b)[columnPlaces[column]];

    public override double Guess(int column, int a, int b) => Known(column, a, b) ?? (guesses ??= LinkEstimates.Of(Model, Blend)).Length(column, a, b);

    public override void Expand(int a, int b, List<Edge> edges)
    {
        int first = edges.Count;
        if (depotRoutes is not null && depotRoutes.Serves(a, b))
        {
            depotRoutes.Expand(a, b, edges);
        }
        else if (finder.Find(Math.Min(a, b), Math.Max(a, b), Horizon))
        {
            finder.AddEdges(edges);
            if (a > b)
                TurnRound(CollectionsMarshal.AsSpan(edges)[first..]);
        }
        else
        {
            base.Expand(a, b, edges);
        }
    }

    public override int[] Nearest(int[] sites, int count, int threads)
    {
        int[] nearest = new int[sites.Length * count], positions = new int[graph.SiteCount];
        Array.Fill(nearest, -1);
        for (int position = 0; position < sites.Length; position++)
            positions[sites[position]] = position + 1;
        for (int position = 0; position < sites.Length; position++)
        {
            int from = sites[position];
            dijkstra.Start(from);
            bool shortest = columns.Length == 1;
            for (int found = 0, work = 0; found < count && work < Horizon / 2 && dijkstra.Next(out int site);)
            {
                if (site != from && positions[site] > 0)
                {
                    nearest[position * count + found++] = positions[site] - 1;
                    if (shortest && table.Find(from, site).IsEmpty)
                        table.Add(from, site)[0] = dijkstra.Length(columns[0], site);
                }
                shortest &= graph.Degree(site) <= EdgesOfAHub;
                work += 2 * Math.Min(EdgesOfAHub, graph.Degree(site));
            }
        }
        return nearest;
    }

    private static void TurnRound(Span<Edge> route)
    {
        route.Reverse();
        foreach (ref var edge in route)
            edge = edge.Reversed;
    }

    private double? Known(int column, int a, int b) =>
        a == b ? 0
        : depotRoutes is not null && depotRoutes.Serves(a, b) ? depotRoutes.Length(column, a, b)
        : table.Find(a, b) is { IsEmpty: false } lengths ? lengths[columnPlaces[column]] : null;

    private Span<double> Search(int a, int b)
    {
        bool found = finder.Find(Math.Min(a, b), Math.Max(a, b), Horizon);
        var lengths = table.Add(a, b);
        for (int place = 0; place < columns.Length; place++)
            lengths[place] = found ? finder.Length(columns[place]) : double.PositiveInfinity;
        return lengths;
    }
}
