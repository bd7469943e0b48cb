using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Trees;

/// <summary>Edge exchange within a tree: links two of its nodes, and cuts the dearest link of the cycle that this closes.</summary>
internal struct EdgeExchange<TLoad>(TreeSolution<TLoad> trees, int site, int other) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    private TLoad link;

    /// <summary>The node whose link to its parent is cut, and the one of the two ends that hangs below it.</summary>
    private int cut, belowCut;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(double threshold)
    {
        var (nodes, costs) = (trees.Nodes, trees.Costs);
        if (site == other || nodes[site].Parent == other || nodes[other].Parent == site)
            return double.PositiveInfinity;

        // Both ends climb until they meet. The one with the smaller subtree cannot be above the other, so it goes next.
        double dearest = double.NegativeInfinity;
        for (int a = site, b = other; a != b;)
        {
            bool fromSite = nodes[a].Size <= nodes[b].Size;
            ref int lower = ref fromSite ? ref a : ref b;
            double cost = costs.Cost(nodes[lower].Up);
            if (cost > dearest)
                (dearest, cut, belowCut) = (cost, lower, fromSite ? site : other);
            lower = nodes[lower].Parent;
        }
        int part = nodes[site].Part;
        link = trees.Link(site, other);
        return costs.Change(part, costs[part].Load + link - nodes[cut].Up);
    }

    /// <summary>After <see cref="Change"/>: the node whose link is cut, and the new link from below it.</summary>
    public readonly (int Cut, int Site, int Parent) Links => (cut, belowCut, belowCut == site ? other : site);

    public readonly void Apply() => trees.Rehang(cut, belowCut, Links.Parent, link);
}
