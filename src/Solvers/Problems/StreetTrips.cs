using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>What <see cref="Reachability"/> needs to know where the sites are streets.</summary>
internal static class StreetTrips
{
    /// <summary>How many edges the searches for the ways back may follow: all together, and each at the least.</summary>
    private const long WorkForAll = 20_000_000, WorkForEach = 200;

    /// <summary>By node: the least that a part passes if a street is its only site; null where that is nothing.</summary>
    public static double[]? Least(Model model, Weight weight) =>
        !weight.IsOnEdges ? null : model.HasDepot ? FromDepots(model, weight) : model.Shape == Shape.Tour ? WaysBack(model, weight) : null;

    /// <summary>By junction: a number that it shares with all those that one part could touch as well.</summary>
    public static int[] Pieces(Model model) => model.Derive((typeof(StreetTrips), nameof(Pieces)), () =>
    {
        var arcs = ((NetworkInstance)model.Instance).Arcs;
        bool mustReturn = model is { Shape: Shape.Tour, Instance.IsDirected: true };
        return StrongComponents.Of(new Incidence(model.Streets!.First, arcs.From, arcs.To), (arc, end) => !mustReturn || arcs.From[arc] == end);
    });

    private static IEnumerable<Edge> Ways(Model model, int street) =>
        model.Streets!.Ends(street) is var ends && model.Streets.IsTwoWay(street, model.Problem.Directed) ? [ends, ends.Reversed] : [ends];

    private static double[] FromDepots(Model model, Weight weight)
    {
        var distances = new ShortestDistances(weight);
        bool returns = model.Shape == Shape.Tour;
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, model.NodeCount)];
        foreach (int[] depots in returns && model.Depots.Length <= Reachability.MostDepotsApart ? model.Depots.Chunk(1) : [model.Depots])
        {
            double[] there = distances.From(depots);
            double[]? back = !returns ? null : model.Instance.IsDirected ? distances.To(depots) : there;
            foreach (int site in model.Sites)
                least[site] = Math.Min(least[site], Ways(model, site).Min(way => there[way.From] + (back?[way.To] ?? 0)));
        }
        return least;
    }

    /// <summary>A way back is searched for only if it could break a bound. One that is not searched, or not found soon, counts as nothing.</summary>
    private static double[] WaysBack(Model model, Weight weight)
    {
        var (streets, network, pieces) = (model.Streets!, (NetworkInstance)model.Instance, Pieces(model));
        int column = weight.Column;
        var finder = new BidirectionalDijkstra(network.Graph, network.Graph.Weights[column], network.Transposed, network.Transposed.Weights[column]);
        double bound = Math.Min(weight.Bound, ReferenceEquals(weight, model.Main) ? model.Fleet?[0] ?? weight.Bound : weight.Bound);
        long work = Math.Max(WorkForEach, WorkForAll / model.SiteCount);
        double[] least = new double[model.NodeCount];
        foreach (int site in model.Sites)
        {
            var (from, to) = streets.Ends(site);
            if (pieces[from] != pieces[to])
                least[site] = double.PositiveInfinity;
            else if (weight.At(site) + weight.Of(to, from) > bound)
                least[site] = Ways(model, site).Min(way => finder.Find(way.To, way.From, work) ? weight.Factor * finder.Length(column) : 0);
        }
        return least;
    }
}
