using System.Numerics;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>Sets of a few nodes, as bit masks.</summary>
internal static class NodeSets
{
    /// <summary>The set of one node; empty for -1.</summary>
    public static int Of(int node) => node < 0 ? 0 : 1 << node;

    /// <summary>The set of a model's site by its position. A bit stands for a node; or, where edges are covered, for such a position.</summary>
    public static int OfSite(Model model, int position) => Of(model.Streets is null ? model.Sites[position] : position);

    /// <summary>The site that a bit of such a set stands for.</summary>
    public static int SiteAt(Model model, int bit) => model.Streets is null ? bit : model.Sites[bit];

    public static int First(int set) => BitOperations.TrailingZeroCount(set);

    public static bool Has(int set, int node) => (set >> node & 1) != 0;

    public static int[] Members(int set) => [.. Enumerable.Range(0, 31).Where(node => Has(set, node))];
}
