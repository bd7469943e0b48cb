using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Basis;

/// <summary>
/// The forest bound with every cluster rounded up to whole parts. A cluster that needs k parts is entered by k of them, so each pays for
/// the gap round it. docs/proofs.md has the proof.
/// </summary>
internal static class WholeParts
{
    /// <summary>By the node that each of the last clusters is known by: the fewest parts for its sites. Zero at other nodes.</summary>
    /// <param name="forest">A minimum spanning forest with no negative length.</param>
    /// <param name="merges">For as many of its edges as parts can use: the two clusters, of which the first names the merged one.</param>
    /// <param name="loads">By node: what it adds to its part, which multipliers may make negative; or null.</param>
    public static int[] Of(Forest forest, ReadOnlySpan<Edge> merges, NodeRoles? roles, double[]? loads, double bound, int mostSites)
    {
        var clusters = new Cluster[forest.NodeCount];
        for (int node = 0; node < clusters.Length; node++)
            clusters[node] = roles?.IsSite(node) == false ? default : new Cluster(1, 1, loads?[node] ?? 0);
        double[]? allowances = loads is not null && Array.Exists(loads, load => load < 0) ? Allowances(forest, merges, loads) : null;
        for (int index = 0; index < merges.Length; index++)
        {
            ref Cluster first = ref clusters[merges[index].From], second = ref clusters[merges[index].To];
            int sites = first.Sites + second.Sites, apart = first.Parts + second.Parts;
            double level = forest.Lengths[index], inside = first.Weight + second.Weight;
            double needed = (inside + apart * level - (allowances?[index] ?? 0)) / (bound + level);
            int parts = Math.Max(Math.Max(first.Parts, second.Parts), sites > mostSites ? (sites - 1) / mostSites + 1 : 0);
            if (needed > parts)
                parts = Math.Max(parts, (int)Math.Min(sites, Math.Ceiling(needed * (1 - 1e-11))));
            (first, second) = (new Cluster(sites, parts, inside + (apart - parts) * level), default);
        }
        return Array.ConvertAll(clusters, cluster => cluster.Parts);
    }

    /// <summary>
    /// By merge: the most that negative loads outside the merged cluster can take off the parts that meet it. A part reaches those in the
    /// clusters that join it later, and the gaps that it crosses on the way pay for most.
    /// </summary>
    private static double[] Allowances(Forest forest, ReadOnlySpan<Edge> merges, double[] loads)
    {
        // What a cluster's gaps have not paid for is stored plus the level at which it formed.
        double[] debts = Array.ConvertAll(loads, load => -load), allowances = new double[merges.Length];
        var unpaid = new (double First, double Second)[merges.Length];
        for (int index = 0; index < merges.Length; index++)
        {
            var ((first, second), level) = (merges[index], forest.Lengths[index]);
            unpaid[index] = (Math.Max(0, debts[first] - level), Math.Max(0, debts[second] - level));
            debts[first] = unpaid[index].First + unpaid[index].Second + level;
        }
        double[] outside = new double[loads.Length];
        for (int index = merges.Length - 1; index >= 0; index--)
        {
            var (first, second) = merges[index];
            allowances[index] = outside[first];
            outside[first] = allowances[index] + unpaid[index].Second;
            outside[second] = allowances[index] + unpaid[index].First;
        }
        return allowances;
    }

    /// <param name="Parts">The fewest that own its sites.</param>
    /// <param name="Weight">The least that just so many spend within it.</param>
    private readonly record struct Cluster(int Sites, int Parts, double Weight);
}
