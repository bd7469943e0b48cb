using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Trees;

/// <summary>
/// Hands a subtree to another tree: links a site to a node of that tree, and cuts whichever link on the way from the site to its own
/// top is best to lose. All that hangs below the cut goes over.
/// </summary>
internal struct SubtreeTransfer<TLoad>(TreeSolution<TLoad> trees, int site, int parent) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    private TLoad link;
    private int cut;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(double threshold)
    {
        var (nodes, costs) = (trees.Nodes, trees.Costs);
        int source = nodes[site].Part, target = nodes[parent].Part;
        TLoad sourceLoad = costs[source].Load, targetLoad = costs[target].Load;
        link = trees.Link(site, parent);
        int mostSites = nodes[trees.TopOf(source)].Size - (trees.MayClose ? 1 : 2);

        // A higher cut moves more, so the target's penalty only grows. Past what the source could shed, no cut can make up for it.
        double hopeless = costs[source].Penalised - costs.Cost(sourceLoad) + threshold + costs.Cost(link), best = threshold;
        for (int at = site; at < trees.SiteCount && nodes[at].Size <= mostSites; at = nodes[at].Parent)
        {
            ref readonly var node = ref nodes[at];
            double added = costs.Change(target, targetLoad + link + node.Below);
            double change = added + costs.Change(source, sourceLoad - node.Below - node.Up);
            if (change < best)
                (best, cut) = (change, at);
            if (added - costs.Cost(link + node.Below) > hopeless)
                break;
        }
        return best;
    }

    public readonly void Apply()
    {
        int source = trees.PartOf(site);
        trees.Rehang(cut, site, parent, link);
        if (trees.Nodes[trees.TopOf(source)].FirstChild == TreeSolution<TLoad>.None)
            trees.Close(source);
    }
}
