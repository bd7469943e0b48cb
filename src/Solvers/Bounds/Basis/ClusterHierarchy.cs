using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Basis;

/// <summary>
/// The clusters that Kruskal's algorithm forms (single linkage), and the lower bound on the number of parts that they give.
/// </summary>
/// <remarks>
/// Choose clusters L that divide the nodes. Let w(L) be the weight of L's spanning tree with the loads at its nodes, t(L) the length of
/// the edge that would merge L next, and B the bound on a part. Then every cover has at least
/// <c>sum over L of (w(L) + t(L)) / (B + t(L))</c> parts. For tours a term is <c>min(1, (w(L) + t(L)) / B)</c>. docs/proofs.md has the
/// proof. <see cref="WholeParts"/> is stronger for trees and paths, but only this sum has a slope for multipliers to follow.
/// </remarks>
internal sealed class ClusterHierarchy
{
    /// <summary>Marks, in place of an edge's share, that a cluster is better taken as the clusters within it.</summary>
    private const double NotChosen = -1;

    private readonly Forest forest;
    private readonly bool closed;
    private readonly NodeRoles? roles;

    /// <summary>For each edge, the two clusters that it merges, each known by a node; the merged one is known by the first.</summary>
    private readonly Edge[] merges;

    /// <param name="forest">A minimum spanning forest.</param>
    /// <param name="closed">Whether the parts are tours.</param>
    /// <param name="roles">Which nodes are sites; by default all.</param>
    public ClusterHierarchy(Forest forest, bool closed, NodeRoles? roles = null)
    {
        this.forest = forest;
        this.closed = closed;
        this.roles = roles;
        merges = new Edge[forest.Edges.Length];
        var sets = new DisjointSets(forest.NodeCount);
        for (int index = 0; index < merges.Length; index++)
        {
            int a = sets.Find(forest.Edges[index].From), b = sets.Find(forest.Edges[index].To);
            sets.Union(a, b);
            merges[index] = sets.Find(a) == a ? new Edge(a, b) : new Edge(b, a);
        }
    }

    /// <summary>Whether the lengths and loads hold Lagrangian multipliers.</summary>
    public bool HasMultipliers { get; init; }

    /// <summary>The fewest parts, rounded up in each group of sites that no part can leave.</summary>
    /// <param name="loads">By node: what it adds to its part, such as service; or null.</param>
    /// <param name="longest">Without its edges above this, every part is still connected.</param>
    /// <param name="mostSites">The most sites that a part can own.</param>
    public int Count(double[]? loads, double bound, double longest = double.MaxValue, int mostSites = int.MaxValue) =>
        CountsByGroup(loads, bound, forest.CountWithin(longest), mostSites).Sum();

    /// <summary>The sites of each group that no part can leave, and the fewest parts for them.</summary>
    public IEnumerable<(int[] Sites, int Count)> Groups(double[]? loads, double bound, double longest, int mostSites)
    {
        int usable = forest.CountWithin(longest);
        int[] counts = CountsByGroup(loads, bound, usable, mostSites), groups = [.. Enumerable.Range(0, forest.NodeCount)];
        for (int index = usable - 1; index >= 0; index--)
            groups[merges[index].To] = groups[merges[index].From];
        return [.. Enumerable.Range(0, groups.Length).Where(IsSite).GroupBy(site => groups[site])
            .Select(group => (group.ToArray(), counts[group.Key]))];
    }

    /// <summary>The sum before rounding, for a subgradient method.</summary>
    /// <param name="degrees">Set to each node's degree among the edges that the sum pays for. An edge that is some t(L) counts in part.</param>
    public double Sum(double[] loads, double bound, double[] degrees)
    {
        double[] exitEdgeUse = new double[2 * merges.Length];
        var clusters = Choose(loads, bound, merges.Length, exitEdgeUse);

        // Undoing the merges from the last, a cluster is within a chosen L as soon as it or one round it was chosen.
        bool[] within = new bool[clusters.Length];
        Array.Clear(degrees);
        for (int index = merges.Length - 1; index >= 0; index--)
        {
            var (first, second) = merges[index];
            bool inside = within[first];
            double use = inside ? 1 : Math.Max(0, exitEdgeUse[2 * index]) + Math.Max(0, exitEdgeUse[2 * index + 1]);
            within[first] = inside || exitEdgeUse[2 * index] != NotChosen;
            within[second] = inside || exitEdgeUse[2 * index + 1] != NotChosen;
            degrees[forest.Edges[index].From] += use;
            degrees[forest.Edges[index].To] += use;
        }
        return clusters.Sum(group => group.Sites == 0 ? 0 : Math.Max(0, group.Prize));
    }

    private bool IsSite(int node) => roles?.IsSite(node) != false;

    /// <summary>By the node that each group is known by. With no multipliers, whole trees or paths are never fewer than the sum.</summary>
    private int[] CountsByGroup(double[]? loads, double bound, int usable, int mostSites)
    {
        // A tour's multipliers may be negative, and one of a single site would then be charged for edges that it does not have.
        int[] counts = closed && HasMultipliers
            ? new int[forest.NodeCount]
            : WholeParts.Of(forest, merges.AsSpan(0, usable), roles, loads, bound, mostSites);
        if (closed || HasMultipliers)
        {
            foreach (var (node, group) in Choose(loads, bound, usable, null).Index())
                counts[node] = Math.Max(counts[node], group.Count(mostSites));
        }
        return counts;
    }

    /// <summary>Finds the best choice of clusters from the bottom up: each is taken whole if that beats the best choice within it.</summary>
    /// <param name="usable">How many of the merges to make.</param>
    /// <param name="exitEdgeUse">Set, for both sides of each merge, to what <see cref="ChooseIfBetter"/> returns.</param>
    /// <returns>The clusters, by the node that each is known by.</returns>
    private Cluster[] Choose(double[]? loads, double bound, int usable, double[]? exitEdgeUse)
    {
        var clusters = new Cluster[forest.NodeCount];
        for (int node = 0; node < clusters.Length; node++)
        {
            double load = loads?[node] ?? 0;
            clusters[node] = new Cluster { Sites = IsSite(node) ? 1 : 0, Weight = load, Debt = -load, Prize = double.NegativeInfinity };
        }
        for (int index = 0; index < usable; index++)
        {
            ref Cluster first = ref clusters[merges[index].From], second = ref clusters[merges[index].To];
            double level = forest.Lengths[index];
            double one = ChooseIfBetter(ref first, level, bound), other = ChooseIfBetter(ref second, level, bound);
            if (exitEdgeUse is not null)
                (exitEdgeUse[2 * index], exitEdgeUse[2 * index + 1]) = (one, other);
            first.Sites += second.Sites;
            first.Weight += second.Weight + level;
            first.Debt += second.Debt + level;
            first.Prize += second.Prize;
            second.Sites = 0;
        }
        return clusters;
    }

    /// <summary>Takes a cluster as one L with t(L) at this level, if that is worth more than the best choice within it.</summary>
    /// <returns>How much of the edge t(L) the term pays for, against an edge within L; or <see cref="NotChosen"/>.</returns>
    private double ChooseIfBetter(ref Cluster cluster, double level, double bound)
    {
        cluster.Debt = double.MaxNative(0, cluster.Debt - level);
        double numerator = cluster.Weight + level + cluster.Debt;
        double term = numerator <= 0 ? 0 : closed ? double.MinNative(1, numerator / bound) : numerator / (bound + level);
        double prize = cluster.Debt > 0 ? term - cluster.Debt / bound : term;
        if (prize < cluster.Prize)
            return NotChosen;
        cluster.Prize = prize;
        return closed ? 1 : double.MaxNative(0, 1 - term);
    }

    private struct Cluster
    {
        /// <summary>How many it holds; zero once it has been merged into a cluster that is known by another node.</summary>
        public int Sites;

        /// <summary>w(L): its tree and the loads at its nodes.</summary>
        public double Weight;

        /// <summary>
        /// Lagrangian multipliers make some loads negative. A node's debt starts at -load, and each cluster C round it pays off
        /// t(C) - f(C), down to zero. It is stored plus f(C), so that paying is subtracting t(C). A part may collect what is unpaid
        /// beside prizes of any rate, so that is taken off at the highest rate, 1 / B.
        /// </summary>
        public double Debt;

        /// <summary>The sum for the best choice of clusters within it.</summary>
        public double Prize;

        /// <summary>The fewest parts for a group. Every site can be a part of its own, which also caps a sum that is infinite.</summary>
        public readonly int Count(int mostSites) => Sites == 0
            ? 0
            : Math.Max((Sites - 1) / mostSites + 1, Prize > 1 ? (int)Math.Min(Sites, Math.Ceiling(Prize * (1 - 1e-11))) : 1);
    }
}
