using Coppice.Solvers.Graphs;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// Moves the multipliers of whole clusters. A town that the forest enters only once needs all its multipliers lowered by about the
/// width of the gap round it, which steps the size of its own short edges would take very long to do.
/// </summary>
internal sealed class ClusterMoves
{
    /// <summary>A cluster's subgradient is cut to this.</summary>
    private const double SteepestSlope = 2;

    /// <summary>By site, and then by each of Kruskal's merges: the cluster that it is merged into, or itself.</summary>
    private readonly int[] parents;

    /// <summary>By cluster: how much longer the edge that merges it is than the one that formed it. Zero for a single site.</summary>
    private readonly double[] widths;
    private readonly double[] sums;

    /// <param name="forest">The lightest, with no multipliers.</param>
    public ClusterMoves(List<CostedEdge> forest, int size)
    {
        parents = [.. Enumerable.Range(0, size + forest.Count)];
        widths = new double[parents.Length];
        sums = new double[parents.Length];
        double[] formed = new double[parents.Length];
        int[] latest = parents[..size];
        var sets = new DisjointSets(size);
        int merged = size;
        foreach (var (from, to, cost) in forest.OrderBy(edge => edge.Cost))
        {
            foreach (int cluster in (ReadOnlySpan<int>)[latest[sets.Find(from)], latest[sets.Find(to)]])
                (parents[cluster], widths[cluster]) = (merged, cluster < size ? 0 : cost - formed[cluster]);
            sets.Union(from, to);
            formed[merged] = cost;
            latest[sets.Find(from)] = merged++;
        }
    }

    /// <summary>By site: the sum, over the clusters round it, of width times subgradient. It is overwritten by the next call.</summary>
    /// <param name="slopes">By site: its own subgradient.</param>
    public double[] For(double[] slopes)
    {
        Array.Clear(sums);
        slopes.CopyTo(sums, 0);
        for (int cluster = 0; cluster < sums.Length; cluster++)
            sums[parents[cluster]] += parents[cluster] == cluster ? 0 : sums[cluster];
        for (int cluster = sums.Length - 1; cluster >= 0; cluster--)
        {
            double slope = double.MaxNative(-SteepestSlope, double.MinNative(sums[cluster], SteepestSlope));
            sums[cluster] = parents[cluster] == cluster ? 0 : sums[parents[cluster]] + widths[cluster] * slope;
        }
        return sums;
    }
}
