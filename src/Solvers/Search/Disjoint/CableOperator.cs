using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Trees;
using static Coppice.Solvers.Search.Tuning.DisjointParameters.Cables;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>Tries a new cable at each site: a feeder, one to a neighbour, or those that move the site alone to a neighbour's tree.</summary>
internal sealed class CableOperator<TLoad>(CableTrees<TLoad> trees) : IOperator
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int None = -1;

    private readonly NeighbourLists neighbours = trees.Context.Neighbours;
    private readonly bool hasDepot = trees.Context.Model.HasDepot;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TryAt(ReadOnlySpan<int> sites, Temperature temperature, ref SplitMix64 random)
    {
        foreach (int site in sites)
        {
            ulong bits = random.Next();
            double threshold = Heat * temperature.Threshold(site, bits);
            int other = neighbours.Pick(site, bits >> Temperature.Bits), lot = (int)(bits >> 60);

            // Mostly the best cut is taken, and now and then only the lowest few are looked at, since the best may be the only one allowed.
            int reach = (bits >> 58 & 3) == 0 ? 1 + (int)(bits >> 56 & 3) : MostReach;
            if (lot < FeederLots)
                TryFeeder(site, other, reach, threshold, ref random);
            else if (lot < FeederLots + RelocationLots)
                TryRelocation(site, other, inserts: (bits >> 55 & 1) == 0, threshold);
            else if (trees.Nodes[site].Part != trees.Nodes[other].Part)
                trees.TryTransfer(site, other, reach, threshold);
            else
                TryExchange(site, other, threshold);
        }
    }

    private void TryFeeder(int site, int other, int reach, double threshold, ref SplitMix64 random)
    {
        // Only what hangs below a cut can move, so with no depot the roots wander to give every branch its turn.
        if (!hasDepot && random.Below(8) == 0)
            trees.Reroot(site);
        else if ((random.Below(2) == 0 ? trees.DepotOf(trees.Nodes[other].Part) : trees.DepotFor(site, ref random)) is { } depot)
            trees.TryOpen(site, depot, reach, threshold);
    }

    private void TryExchange(int site, int other, double threshold)
    {
        var exchange = new EdgeExchange<TLoad>(trees, site, other);
        if (exchange.Change(threshold) < threshold && exchange.Links is var (cut, below, parent) && trees.Allows(cut, below, parent))
            trees.Relink(cut, below, parent);
    }

    /// <summary>
    /// Takes a site out of a string, which closes up behind it, and hangs it from another or puts it into the cable above that one.
    /// </summary>
    private void TryRelocation(int site, int other, bool inserts, double threshold)
    {
        var (nodes, costs) = (trees.Nodes, trees.Costs);
        int child = nodes[site].FirstChild, above = nodes[site].Parent, host = inserts ? nodes[other].Parent : other;
        if (other == site || host == site || (child == None ? above >= trees.SiteCount : nodes[child].Next != None))
            return;
        TLoad own = trees.Context.Travel.AtSites[site], gained = own + trees.Link(site, host), lost = own + nodes[site].Up;
        if (inserts)
            gained += trees.Link(other, site) - nodes[other].Up;
        if (child != None)
            lost += nodes[child].Up - trees.Link(child, above);
        int source = nodes[site].Part, target = nodes[other].Part, follower = inserts ? other : None;
        double change = source == target
            ? trees.Change(source, costs[source].Load + gained - lost)
            : trees.Change(source, costs[source].Load - lost) + trees.Change(target, costs[target].Load + gained);
        if (change >= threshold || !trees.Allows(
            [trees.CableAbove(site), trees.CableAbove(child), trees.CableAbove(follower)],
            [trees.Cable(site, trees.EndOf(host)), trees.Cable(follower, site), trees.Cable(child, trees.EndOf(above))]))
            return;
        if (child != None)
            trees.Relink(child, child, above);
        trees.Relink(site, site, host);
        if (inserts)
            trees.Relink(other, other, site);
    }
}
