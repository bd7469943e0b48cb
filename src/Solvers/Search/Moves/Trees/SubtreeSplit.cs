using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Trees;

/// <summary>Makes a site and all below it into a new tree, which the site links to a depot, or -1.</summary>
internal readonly struct SubtreeSplit<TLoad>(TreeSolution<TLoad> trees, int site, int depot) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>Whether the old tree keeps a site.</summary>
    public bool IsPossible => trees.Nodes[site].Size < trees.Nodes[trees.TopOf(trees.PartOf(site))].Size - 1;

    /// <summary>The loads of what is left and of the new tree.</summary>
    public (TLoad Kept, TLoad Opened) Loads()
    {
        ref readonly var node = ref trees.Nodes[site];
        return (trees.Costs[node.Part].Load - node.Below - node.Up, node.Below + trees.DepotLink(site, depot));
    }

    public double Change(double threshold)
    {
        if (!IsPossible)
            return double.PositiveInfinity;
        int part = trees.PartOf(site);
        var (kept, opened) = Loads();
        return trees.Costs.Change(part, kept) + trees.Costs.Penalised(trees.Costs[part], opened);
    }

    public void Apply() => trees.Rehang(site, site, trees.TopOf(trees.Open(depot, like: trees.PartOf(site))), trees.DepotLink(site, depot));
}
