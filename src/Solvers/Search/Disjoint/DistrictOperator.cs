using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Trees;
using static Coppice.Solvers.Search.Tuning.DisjointParameters.Districts;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>Hands each site on a border to the district beyond it, with what hangs from it; and within a district, tries other links.</summary>
internal sealed class DistrictOperator<TLoad>(DistrictTrees<TLoad> trees) : IOperator
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int None = -1;

    private readonly NeighbourLists neighbours = trees.Context.Neighbours;
    private readonly bool hasDepot = trees.Context.Model.HasDepot;
    private readonly List<int> branch = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TryAt(ReadOnlySpan<int> sites, Temperature temperature, ref SplitMix64 random)
    {
        if (trees.IsFlat)
            temperature = temperature with { Value = Heat * temperature.InTypicalLinks * trees.TypicalStep };
        foreach (int site in sites)
        {
            ulong bits = random.Next();
            int other = neighbours.Pick(site, bits >> Temperature.Bits), reach = (bits >> 52 & 15) == 0 ? LongReach : ShortReach;
            if (bits >> 58 == 0)
                TryTop(site, reach, temperature.Threshold(site, bits), ref random);
            else if (trees.Nodes[site].Part != trees.Nodes[other].Part)
                TryHandOver(site, other, reach, temperature.Threshold(site, bits));
            else if (!trees.IsFlat)
                TryExchange(site, other, temperature.Threshold(site, bits));
        }
    }

    /// <summary>Links a site to the top of its own tree, or of a new one.</summary>
    private void TryTop(int site, int reach, double threshold, ref SplitMix64 random)
    {
        int part = trees.Nodes[site].Part;
        if (random.Below(2) == 0)
        {
            if ((trees.MayOpenFrom(part) || hasDepot) && trees.DepotFor(site, ref random) is { } depot && trees.Allows(None, site, depot))
                trees.TryOpen(site, depot, reach, threshold);
        }
        else if (hasDepot)
        {
            if (trees.Allows(None, site, trees.DepotOf(part)))
                TryExchange(site, trees.TopOf(part), threshold);
        }
        else if (!trees.IsFlat && random.Below(trees.SizeOf(part)) < MostRerooted)
        {
            trees.Reroot(site);
        }
    }

    /// <summary>To exchange one link that weighs nothing for another would only make the tree deeper.</summary>
    private void TryExchange(int site, int other, double threshold)
    {
        var exchange = new EdgeExchange<TLoad>(trees, site, other);
        if (exchange.Change(threshold) is not 0 and var change && change < threshold)
            exchange.Apply();
    }

    private void TryHandOver(int site, int parent, int reach, double threshold)
    {
        var (nodes, costs) = (trees.Nodes, trees.Costs);
        if (nodes[site].FirstChild != None && (trees.IsFlat || costs.Cost(nodes[site].Up) == 0))
        {
            int source = nodes[site].Part, target = nodes[parent].Part;
            var own = trees.Context.Travel.AtSites[site];
            double alone = costs.Change(target, costs[target].Load + own + trees.Link(site, parent)) + costs.Change(source, costs[source].Load - own);
            if (alone + trees.Bias(source, target, own) < threshold)
                Shed(site);
        }
        trees.TryTransfer(site, parent, reach, threshold);
    }

    /// <summary>Hangs a site's branches elsewhere in its district, as far as links that weigh nothing allow, so that it can leave alone.</summary>
    private void Shed(int site)
    {
        var nodes = trees.Nodes;
        if (!hasDepot && nodes[site].Parent >= trees.SiteCount)
            trees.Reroot(nodes[site].FirstChild);
        for (int child = nodes[site].FirstChild, next; child != None; child = next)
        {
            next = nodes[child].Next;
            branch.Clear();
            branch.Add(child);
            for (int index = 0; index < Math.Min(branch.Count, MostShedSearched) && !TryHangOutside(site, child, branch[index]); index++)
            {
                for (int below = nodes[branch[index]].FirstChild; below != None; below = nodes[below].Next)
                    branch.Add(below);
            }
        }
    }

    /// <summary>Cuts a child from a site, if a member of its branch has a neighbour in the district that does not hang from that site.</summary>
    private bool TryHangOutside(int site, int child, int member)
    {
        var nodes = trees.Nodes;
        foreach (int neighbour in neighbours.Of(member))
        {
            // Subtrees grow on the way up, so a climb that passes the site's size has missed it.
            int above = neighbour;
            while (nodes[above].Size < nodes[site].Size && nodes[above].Part == nodes[site].Part)
                above = nodes[above].Parent;
            if (above == site || nodes[above].Part != nodes[site].Part || trees.Costs.Cost(trees.Link(member, neighbour)) > 0)
                continue;
            trees.Relink(child, member, neighbour);
            return true;
        }
        return false;
    }
}
