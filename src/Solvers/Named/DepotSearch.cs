using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>Finds the depots near one group of sites at a time: by shortest paths on a network, and otherwise by direct edges.</summary>
internal sealed class DepotSearch
{
    private readonly Model model;
    private readonly double reach, radius;
    private readonly DijkstraSearch? dijkstra;
    private readonly KdTree? tree;

    /// <param name="reach">The furthest that a depot may be from the nearest site of a group.</param>
    public DepotSearch(Model model, double reach)
    {
        this.model = model;
        this.reach = reach;
        if (model.Instance is NetworkInstance { Graph: var graph })
            dijkstra = new DijkstraSearch(graph, Array.ConvertAll(graph.Weights[model.Main.Column], length => length * model.Main.Factor));
        if (model.Instance is not PointInstance points)
            return;
        tree = model.Derive(typeof(DepotSearch), () => new KdTree(points.Space, threads: 1, model.Depots));
        radius = SearchRadius.Of(model.Main, reach);
    }

    /// <summary>The positions in <see cref="Model.Depots"/> of those in reach, nearest first.</summary>
    public IEnumerable<int> Near(int[] sites)
    {
        if (dijkstra is not null)
            return Settled(dijkstra, sites).Where(model.Roles.IsDepot).Select(model.Roles.DepotIndex);
        if (tree is not null)
            return NearestFirst.From(((PointInstance)model.Instance).Space, tree, sites, radius).Where(index => Distance(index) <= reach);
        double[] distances = [.. Enumerable.Range(0, model.Depots.Length).Select(Distance)];
        return Enumerable.Range(0, distances.Length).Where(index => distances[index] <= reach).OrderBy(index => distances[index]);

        double Distance(int index) => model.Main.Of(model.Depots[index], Nearest(sites, model.Depots[index]));
    }

    /// <summary>The edges from a depot that is in reach to the nearest of the sites.</summary>
    public List<Edge> Link(int[] sites, int depot)
    {
        if (dijkstra is null)
            return [new Edge(depot, Nearest(sites, depot))];
        List<Edge> edges = [];
        for (int node = Settled(dijkstra, sites).First(node => node == depot); dijkstra.Previous(node) >= 0; node = dijkstra.Previous(node))
            edges.Add(new Edge(node, dijkstra.Previous(node)));
        return edges;
    }

    private int Nearest(int[] sites, int depot)
    {
        // Points are compared in their space, which orders them alike and takes no arcsine.
        var space = (model.Instance as PointInstance)?.Space;
        var (nearest, least) = (sites[0], double.PositiveInfinity);
        foreach (int site in sites)
        {
            if ((space?.Distance(depot, site) ?? model.Main.Of(depot, site)) is var distance && distance < least)
                (nearest, least) = (site, distance);
        }
        return nearest;
    }

    private IEnumerable<int> Settled(DijkstraSearch search, int[] sites)
    {
        for (search.Start(sites); search.Next(out int node) && search.Distance(node) <= reach;)
            yield return node;
    }
}
