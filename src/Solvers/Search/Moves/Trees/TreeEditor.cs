using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Trees;

/// <summary>Eliminates a tree by hanging its branches from others, and splits one at its best cut.</summary>
internal sealed class TreeEditor<TLoad>(TreeSolution<TLoad> trees) : IPartEditor
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int None = TreeSolution<TLoad>.None;

    /// <summary>A branch may join any part at its depot, but trying them all would make a large repair quadratic.</summary>
    private const int PartsTriedAtTheDepot = 500;

    public void Eliminate(int part)
    {
        while (trees.Nodes[trees.TopOf(part)].FirstChild is not None and int root)
        {
            var (site, parent) = BestLink(root, part);
            trees.Rehang(root, site, parent, trees.Link(site, parent));
        }
        trees.Close(part);
    }

    public bool Split(int part)
    {
        int depot = trees.DepotOf(part), cut = None;
        double least = double.PositiveInfinity;
        foreach (int site in trees.Subtree(trees.TopOf(part)).Skip(1))
        {
            var split = new SubtreeSplit<TLoad>(trees, site, depot);
            if (split.IsPossible && split.Loads() is var (kept, opened) && trees.Costs.CostOfHalves(part, kept, opened) is var cost && cost < least)
                (least, cut) = (cost, site);
        }
        if (cut != None)
            new SubtreeSplit<TLoad>(trees, cut, depot).Apply();
        return cut != None;
    }

    /// <summary>The cheapest link from a branch to a node of another part: to a neighbour, a depot, or if need be any site.</summary>
    private (int Site, int Parent) BestLink(int root, int part)
    {
        var best = (Change: double.PositiveInfinity, Site: None, Parent: None);
        foreach (int site in trees.Subtree(root))
        {
            foreach (int neighbour in trees.Context.Neighbours.Of(site))
                Consider(site, neighbour);
        }
        for (int other = best.Site == None ? 0 : trees.SiteCount; other < trees.SiteCount; other++)
            Consider(root, other);
        for (int other = 0; trees.Context.Model.HasDepot && other < Math.Min(trees.PartCount, PartsTriedAtTheDepot); other++)
            Consider(root, trees.TopOf(other));
        return (best.Site, best.Parent);

        void Consider(int site, int parent)
        {
            int target = trees.Nodes[parent].Part;
            double change = trees.Costs.Change(target, trees.Costs[target].Load + trees.Link(site, parent) + trees.Nodes[root].Below);
            if (target != part && (change < best.Change || best.Site == None))
                best = (change, site, parent);
        }
    }
}
