using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;

namespace Coppice.Solvers.Districts;

/// <summary>
/// Draws a rough map of a graph that has no coordinates. Each axis runs between two nodes that are far apart, and a node's place on
/// it follows from its distances to the two by the law of cosines, as in FastMap (Faloutsos and Lin, 1995).
/// </summary>
internal static class Embedding
{
    /// <summary>By node, from 0 to 1. Each component has axes of its own.</summary>
    /// <param name="lengths">By slot; infinite where an edge does not count.</param>
    public static (double[] X, double[] Y) Of(Graph graph, double[] lengths)
    {
        var sets = new DisjointSets(graph.NodeCount);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
                _ = double.IsFinite(lengths[slot]) && sets.Union(node, graph.Ends[slot]);
        }
        int[][] components = [.. Enumerable.Range(0, graph.NodeCount).GroupBy(sets.Find).Select(nodes => nodes.ToArray())];
        var search = new DijkstraSearch(graph, lengths);
        double[] FromFurthest(Func<int, double> by) => search.DistancesFrom(Array.ConvertAll(components, nodes => nodes.MaxBy(by)));

        double[] start = FromFurthest(_ => 0), west = FromFurthest(node => start[node]), east = FromFurthest(node => west[node]);
        double[] south = FromFurthest(node => Math.Min(west[node], east[node]));
        double[] north = FromFurthest(node => south[node] + Math.Min(west[node], east[node]));
        double[] x = Axis(components, west, east), y = Axis(components, south, north);
        double extent = Math.Max(double.Epsilon, Math.Max(x.Max(), y.Max()));
        return (Array.ConvertAll(x, value => value / extent), Array.ConvertAll(y, value => value / extent));
    }

    private static double[] Axis(int[][] components, double[] fromFirst, double[] fromSecond)
    {
        double[] places = new double[fromFirst.Length];
        foreach (int[] nodes in components)
        {
            double between = nodes.Min(node => fromFirst[node] + fromSecond[node]);
            foreach (int node in between > 0 ? nodes : [])
                places[node] = (fromFirst[node] - fromSecond[node]) / between * (fromFirst[node] + fromSecond[node]) / 2;
        }
        double least = places.Min();
        return Array.ConvertAll(places, place => place - least);
    }
}
