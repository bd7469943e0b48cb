using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Trees;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Links each site to a random neighbour: by an edge exchange within a tree, and by a transfer between two.</summary>
internal sealed class TreeOperator<TLoad>(TreeSolution<TLoad> trees) : IOperator
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly NeighbourLists neighbours = trees.Context.Neighbours;
    private readonly bool hasDepot = trees.Context.Model.HasDepot;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TryAt(ReadOnlySpan<int> sites, Temperature temperature, ref SplitMix64 random)
    {
        var nodes = trees.Nodes;
        foreach (int site in sites)
        {
            ulong bits = random.Next();
            double threshold = temperature.Threshold(site, bits);
            int other = neighbours.Pick(site, bits >> Temperature.Bits);

            // One move in 8 links straight to a depot. Without depots, one in 64 first makes the site its tree's root: only what
            // hangs below a cut can move, so the roots wander to give every branch its turn.
            if (hasDepot && bits >> 61 == 0)
                other = trees.TopOf(nodes[other].Part);
            else if (!hasDepot && bits >> 58 == 0)
                trees.Reroot(site);

            // A tree move has one new link and no cheaper way to be judged, so it is not weighed on estimates first.
            if (nodes[site].Part == nodes[other].Part)
                Try(new EdgeExchange<TLoad>(trees, site, other), threshold);
            else
                Try(new SubtreeTransfer<TLoad>(trees, site, other), threshold);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Try<TMove>(TMove move, double threshold)
        where TMove : struct, IMove
    {
        if (move.Change(threshold) < threshold)
            move.Apply();
    }
}
