using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// The forest bound, with a threshold for each region. Stop Kruskal's algorithm at a different level in each cluster L, namely
/// at the edge t(L) that would merge it next. Then no cover has fewer parts than the sum of (w(L) + t(L)) / (bound + t(L)).
/// With one level for all, this is the least k whose lightest k-tree forest weighs at most k bounds.
/// </summary>
/// <remarks>
/// Give each cluster inside an L a prize of the span of levels for which it exists, at the rate 1 / (bound + t(L)); the prizes
/// add up to that sum. A part that meets m clusters at some level has m - 1 edges above that level. From the least t among the
/// L that it meets, one of its clusters has no prize. So it collects at most (its weight + t) / (bound + t), which is at most one.
/// A tour has m such edges if m is above one, so for tours the rate is 1 / bound, as long as no L is worth more than one.
/// </remarks>
internal sealed class ForestBound
{
    private readonly Forest forest;
    private readonly bool closed;

    /// <summary>For each edge, the two clusters that it merges, each known by a site; the merged one is known by the first.</summary>
    private readonly Edge[] merges;
    private readonly Cluster[] clusters;

    /// <param name="forest">A minimum spanning forest.</param>
    /// <param name="closed">Whether the parts are tours.</param>
    public ForestBound(Forest forest, bool closed)
    {
        (this.forest, this.closed) = (forest, closed);
        (merges, clusters) = (new Edge[forest.Edges.Length], new Cluster[forest.SiteCount]);
        var sets = new DisjointSets(forest.SiteCount);
        for (int index = 0; index < merges.Length; index++)
        {
            int a = sets.Find(forest.Edges[index].From), b = sets.Find(forest.Edges[index].To);
            sets.Union(a, b);
            merges[index] = sets.Find(a) == a ? new Edge(a, b) : new Edge(b, a);
        }
    }

    /// <summary>The fewest parts: the best choice of clusters, rounded up in each group of sites that no part can leave.</summary>
    /// <param name="loads">What each site adds to its part, such as service; or null.</param>
    /// <param name="longest">Without its edges above this, every part is still connected.</param>
    /// <param name="mostSites">The most sites that a part can own.</param>
    public int Count(double[]? loads, double capacity, double longest = double.MaxValue, int mostSites = int.MaxValue)
    {
        Merge(loads, capacity, forest.CountWithin(longest), null);
        int count = 0;
        foreach (var group in clusters)
            count += group.Size == 0 ? 0 : group.Count(mostSites);
        return count;
    }

    /// <summary>The sites of each such group, and its fewest parts.</summary>
    public IEnumerable<(int[] Sites, int Count)> Groups(double[]? loads, double capacity, double longest, int mostSites)
    {
        int usable = forest.CountWithin(longest);
        Merge(loads, capacity, usable, null);
        int[] groups = [.. Enumerable.Range(0, clusters.Length)];
        for (int index = usable - 1; index >= 0; index--)
            groups[merges[index].To] = groups[merges[index].From];
        return [.. Enumerable.Range(0, groups.Length).GroupBy(site => groups[site])
            .Select(group => (group.ToArray(), clusters[group.Key].Count(mostSites)))];
    }

    /// <summary>
    /// The sum before rounding, and how it moves with each site's edges: its degree, with each t(L) counted in part.
    /// </summary>
    public double Slopes(double[] loads, double capacity, double[] degrees)
    {
        double[] exits = new double[2 * merges.Length];
        Merge(loads, capacity, merges.Length, exits);
        bool[] chosen = new bool[clusters.Length];
        Array.Clear(degrees);
        for (int index = merges.Length - 1; index >= 0; index--)
        {
            var (first, second) = merges[index];
            bool inside = chosen[first];
            double use = inside ? 1 : Math.Max(0, exits[2 * index]) + Math.Max(0, exits[2 * index + 1]);
            (chosen[first], chosen[second]) = (inside || exits[2 * index] >= 0, inside || exits[2 * index + 1] >= 0);
            degrees[forest.Edges[index].From] += use;
            degrees[forest.Edges[index].To] += use;
        }
        return clusters.Sum(group => group.Size == 0 ? 0 : Math.Max(0, group.Parts));
    }

    /// <param name="exits">For both sides of each merge: how much of the edge counts if the side is best taken whole, or -1.</param>
    private void Merge(double[]? loads, double capacity, int usable, double[]? exits)
    {
        for (int site = 0; site < clusters.Length; site++)
            clusters[site] =
                new Cluster { Size = 1, Load = loads?[site] ?? 0, Debt = -(loads?[site] ?? 0), Parts = double.NegativeInfinity };
        for (int index = 0; index < usable; index++)
        {
            ref Cluster first = ref clusters[merges[index].From], second = ref clusters[merges[index].To];
            double level = forest.Lengths[index], one = End(ref first, level, capacity), other = End(ref second, level, capacity);
            if (exits is not null)
                (exits[2 * index], exits[2 * index + 1]) = (one, other);
            first.Size += second.Size;
            first.Load += second.Load + level;
            first.Debt += second.Debt + level;
            first.Parts += second.Parts;
            second.Size = 0;
        }
    }

    /// <summary>Takes a cluster as one L, ending at this level, if that is worth more than the best choice inside it.</summary>
    private double End(ref Cluster cluster, double level, double capacity)
    {
        cluster.Debt = double.MaxNative(0, cluster.Debt - level);
        double prize = cluster.Load + level + cluster.Debt;
        double share = prize <= 0 ? 0 : closed ? double.MinNative(1, prize / capacity) : prize / (capacity + level);
        double parts = cluster.Debt > 0 ? share - cluster.Debt / capacity : share;
        if (parts < cluster.Parts)
            return -1;
        cluster.Parts = parts;
        return closed ? 1 : double.MaxNative(0, 1 - share);
    }

    private struct Cluster
    {
        /// <summary>Its sites; zero once it is known by another site.</summary>
        public int Size;

        /// <summary>Its edges and its sites' loads.</summary>
        public double Load;

        /// <summary>
        /// Negative loads that the prizes round them have not made up for, plus the level at which it formed.
        /// A part may collect these beside prizes of any rate, so they count at the highest.
        /// </summary>
        public double Debt;

        /// <summary>The sum for the best choice of clusters inside it.</summary>
        public double Parts;

        /// <summary>Every site can be a part, and that limit also stands in for a sum that is infinite.</summary>
        public readonly int Count(int mostSites) =>
            Math.Max((Size - 1) / mostSites + 1, Parts > 1 ? (int)Math.Min(Size, Math.Ceiling(Parts * (1 - 1e-11))) : 1);
    }
}
