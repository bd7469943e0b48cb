using System.Numerics;

namespace Coppice.Solvers.Exact;

/// <summary>Sets of a few nodes, as bit masks.</summary>
internal static class NodeSets
{
    /// <summary>The set of one node; empty for -1.</summary>
    public static int Of(int node) => node < 0 ? 0 : 1 << node;

    public static int First(int set) => BitOperations.TrailingZeroCount(set);

    public static bool Has(int set, int node) => (set >> node & 1) != 0;

    public static int[] Members(int set) => [.. Enumerable.Range(0, 31).Where(node => Has(set, node))];
}
