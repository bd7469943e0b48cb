using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Bounds.Basis;

internal static class FurtherClusters
{
    /// <summary>
    /// For each of Kruskal's merges: how far the further of its two clusters is from the depots. With all within some distance contracted,
    /// the minimum spanning forest is the edges for which this is greater.
    /// </summary>
    public static double[] Of(Forest forest, double[] distances)
    {
        double[] nearest = [.. distances], further = new double[forest.Edges.Length];
        var clusters = new DisjointSets(distances.Length);
        for (int index = 0; index < further.Length; index++)
        {
            var (from, to) = forest.Edges[index];
            double one = nearest[clusters.Find(from)], other = nearest[clusters.Find(to)];
            clusters.Union(from, to);
            nearest[clusters.Find(from)] = Math.Min(one, other);
            further[index] = Math.Max(one, other);
        }
        return further;
    }
}
