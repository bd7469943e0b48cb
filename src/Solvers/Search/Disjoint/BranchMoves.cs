using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>
/// The moves that link a site to something outside its tree, and cut whichever link on the way from the site to its top is best to lose.
/// All that hangs below the cut goes over. Each is made if it adds less than a threshold and the trees allow the link.
/// </summary>
internal static class BranchMoves
{
    /// <summary>Hands the branch to the tree of another site.</summary>
    /// <param name="reach">How many links on the way up may be cut.</param>
    public static void TryTransfer<TLoad>(this DisjointTrees<TLoad> trees, int site, int parent, int reach, double threshold)
        where TLoad : unmanaged, ILoad<TLoad>
    {
        var (nodes, costs) = (trees.Nodes, trees.Costs);
        int source = nodes[site].Part, target = nodes[parent].Part, cut = -1, mostSites = trees.SizeOf(source) - (trees.MayClose ? 0 : 1);
        TLoad sourceLoad = costs[source].Load, targetLoad = costs[target].Load + trees.Link(site, parent);
        for (int at = site; at < trees.SiteCount && nodes[at].Size <= mostSites && reach-- > 0; at = nodes[at].Parent)
        {
            ref readonly var node = ref nodes[at];
            double change = trees.Change(target, targetLoad + node.Below) + trees.Change(source, sourceLoad - node.Below - node.Up)
                + trees.Bias(source, target, node.Below);
            if (change < threshold)
                (threshold, cut) = (change, at);
        }
        if (cut >= 0 && trees.Allows(cut, site, parent))
            trees.Relink(cut, site, parent);
    }

    /// <summary>Makes the branch a tree of its own, from a depot or from none. If the branch is the whole tree, that only has a new gate.</summary>
    public static void TryOpen<TLoad>(this DisjointTrees<TLoad> trees, int site, int depot, int reach, double threshold)
        where TLoad : unmanaged, ILoad<TLoad>
    {
        var (nodes, costs) = (trees.Nodes, trees.Costs);
        int source = nodes[site].Part, cut = -1;
        bool hasRoom = trees.Depots.HasRoom(depot), isOwn = depot == trees.DepotOf(source);
        var gate = trees.DepotLink(site, depot);
        for (int at = site; at < trees.SiteCount && reach-- > 0; at = nodes[at].Parent)
        {
            ref readonly var node = ref nodes[at];
            bool isWhole = node.Size == trees.SizeOf(source);
            if (isWhole ? !hasRoom && !isOwn : !hasRoom || !trees.MayOpenFrom(source))
                continue;
            double change = isWhole ? trees.Change(source, node.Below + gate)
                : trees.Change(source, costs[source].Load - node.Below - node.Up) + costs.Penalised(costs[source], node.Below + gate)
                    + trees.Bias(source, -1, node.Below);
            if (change < threshold)
                (threshold, cut) = (change, at);
        }
        if (cut >= 0 && trees.Allows(cut, site, depot))
            trees.Relink(cut, site, trees.TopOf(isOwn && nodes[cut].Size == trees.SizeOf(source) ? source : trees.Open(depot, like: source)));
    }
}
