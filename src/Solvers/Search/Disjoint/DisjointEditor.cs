using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>Eliminates and splits trees by the links that they allow. Where there is no such link, a tree stays as it is.</summary>
internal sealed class DisjointEditor<TLoad>(DisjointTrees<TLoad> trees) : IPartEditor
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int None = -1;

    /// <summary>A split tries the tree's own depot, and so many others with room.</summary>
    private const int OtherDepots = 8;

    public void Eliminate(int part)
    {
        for (int count = trees.PartCount; trees.PartCount == count;)
        {
            int root = trees.Nodes[trees.TopOf(part)].FirstChild;
            var link = BestLink(root, trees.Subtree(root).SelectMany(LinksFrom));
            if (link is null && trees.MayBranchAtDepot && trees.Context.Model.HasDepot)
                link = BestLink(root, Enumerable.Range(0, count).Select(other => new Edge(root, trees.TopOf(other))));
            if (link is not var (site, parent))
                return;
            trees.Relink(root, site, parent);
        }
    }

    public bool Split(int part)
    {
        var (nodes, members) = (trees.Nodes, trees.Subtree(trees.TopOf(part))[1..]);
        var best = (Cost: double.PositiveInfinity, Cut: None, Site: None, Depot: None);
        foreach (int depot in trees.Depots.WithRoom.Take(OtherDepots).Prepend(trees.DepotOf(part)).Distinct().Where(trees.Depots.HasRoom))
        {
            // Going backwards, each site has the cheapest gate of all below it by the time that it comes up.
            Dictionary<int, (double Cost, int Site)> gates = [];
            foreach (int cut in Enumerable.Reverse(members))
            {
                var gate = gates.GetValueOrDefault(cut, (Cost: double.PositiveInfinity, Site: None));
                if (trees.Costs.Cost(trees.DepotLink(cut, depot)) is var own && own <= gate.Cost && trees.Allows(None, cut, depot))
                    gate = (own, cut);
                if (gate.Site == None || nodes[cut].Size == members.Count)
                    continue;
                if (!gates.TryGetValue(nodes[cut].Parent, out var known) || gate.Cost < known.Cost)
                    gates[nodes[cut].Parent] = gate;
                double cost = trees.Costs.CostOfHalves(
                    part, trees.Costs[part].Load - nodes[cut].Below - nodes[cut].Up, nodes[cut].Below + trees.DepotLink(gate.Site, depot));
                if ((cost += trees.Bias(part, None, nodes[cut].Below)) < best.Cost)
                    best = (cost, cut, gate.Site, depot);
            }
        }
        if (best.Cut != None)
            trees.Relink(best.Cut, best.Site, trees.TopOf(trees.Open(best.Depot, like: part)));
        return best.Cut != None;
    }

    private IEnumerable<Edge> LinksFrom(int site) => trees.Context.Neighbours.Of(site).ToArray().Select(other => new Edge(site, other));

    /// <summary>Of some links from the sites of a branch, the cheapest that leads to another tree and is allowed.</summary>
    private Edge? BestLink(int root, IEnumerable<Edge> links)
    {
        var (nodes, costs) = (trees.Nodes, trees.Costs);
        return links.Where(link => nodes[link.To].Part != nodes[root].Part)
            .OrderBy(link => costs.Change(nodes[link.To].Part, costs[nodes[link.To].Part].Load + trees.Link(link.From, link.To) + nodes[root].Below)
                + trees.Bias(nodes[root].Part, nodes[link.To].Part, nodes[root].Below))
            .Where(link => trees.Allows(root, link.From, trees.EndOf(link.To))).Cast<Edge?>().FirstOrDefault();
    }
}
