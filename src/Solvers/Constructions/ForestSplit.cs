using System.Runtime.InteropServices;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>
/// Trees to start from: a spanning forest split from the leaves up, where each site keeps its lightest branches for as
/// long as they fit (Kundu and Misra, 1977). For one bound, no split of that forest has fewer pieces. Branches that a hub
/// cannot keep are bundled, into trees that pass through it.
/// </summary>
internal sealed class ForestSplit : IConstruction
{
    public const Features Supports = Features.Trees | Features.Objectives | Features.Depot | Features.SeveralDepots | Features.Limits
        | Features.OptionalNodes | Features.ParallelArcs;

    /// <summary>Enough to keep the memory busy, and few enough to stay in the nearest cache.</summary>
    private const int PrefetchedAtOnce = 128;

    private readonly Model model;
    private readonly int weightCount;

    /// <summary>A node that is no site is in no piece, and the branches that hang from it stand alone.</summary>
    private readonly FlatForest forest;

    /// <summary>By position.</summary>
    private readonly bool[] isSite;

    /// <summary>By position and weight: the edge to the parent, and the link to the nearest depot.</summary>
    private readonly double[] edges, depotLinks;

    private readonly MetricClosure closure;

    public ForestSplit(MetricClosure closure, Forest spanning)
    {
        this.closure = closure;
        model = closure.Model;
        weightCount = closure.Model.Weights.Length;
        forest = FlatForest.Of(RootedForest.Of(model.NodeCount, spanning.Edges, model.Depots.FirstOrDefault()));
        var (order, parents) = forest;
        isSite = new bool[order.Length];
        for (int at = 0; at < order.Length; at++)
            isSite[at] = model.Roles.SiteCount == order.Length || model.Roles.IsSite(order[at]);
        for (int at = 0; at < order.Length; at++)
        {
            if (parents[at] >= 0 && !(isSite[at] && isSite[parents[at]]))
                parents[at] = -1;
        }
        edges = new double[order.Length * weightCount];
        depotLinks = new double[model.HasDepot ? edges.Length : 0];
        for (int at = 0; at < order.Length; at++)
        {
            if (at % PrefetchedAtOnce == 0)
                model.Instance.Prefetch(order.AsSpan(at, Math.Min(PrefetchedAtOnce, order.Length - at)));
            for (int weight = 0; weight < weightCount; weight++)
            {
                edges[at * weightCount + weight] = parents[at] < 0 ? 0 : model.Weights[weight].Of(order[at], order[parents[at]]);
                if (model.HasDepot && isSite[at])
                    depotLinks[at * weightCount + weight] = closure.Of(model.Weights[weight], order[at], closure.NearestDepot(order[at]));
            }
        }
    }

    public bool MakesLinks => false;

    public List<Part> Cut(PartLimits limits)
    {
        closure.Stop.ThrowIfCancellationRequested();
        var (pieces, gates) = Pieces(limits);
        var trees = forest.Trees(pieces, gates.Count);
        return model.HasDepot ? [.. trees.Zip(gates, (tree, gate) => WithDepot(tree, forest.Sites[gate]))] : trees;
    }

    private Part WithDepot(Part tree, int gate)
    {
        List<Edge> all = [.. tree.Edges];
        int depot = closure.NearestDepot(gate);
        closure.Expand(depot, gate, all);
        var joined = new Part(tree.Sites, [.. all], depot);
        return all.Count > tree.Edges.Length + 1 ? new Part(tree.Sites, [.. closure.TreeWithin(all, joined)], depot) : joined;
    }

    /// <summary>Each position's piece, and each piece's gate: the position that is nearest a depot.</summary>
    private (int[] Pieces, List<int> Gates) Pieces(PartLimits limits)
    {
        var (order, parents) = forest;
        double[] loads = new double[edges.Length], joined = new double[weightCount];
        int[] gates = new int[order.Length], pieces = new int[order.Length];
        List<int> pieceGates = [];

        // Going backwards, a site's children are the last branches to have been finished and not yet taken.
        List<Branch> branches = [];
        for (int at = order.Length - 1; at >= 0; at--)
        {
            if (!isSite[at])
                continue;
            var own = loads.AsSpan(at * weightCount, weightCount);
            for (int weight = 0; weight < weightCount; weight++)
                own[weight] = model.Weights[weight].At(order[at]);
            gates[at] = at;
            int firstChild = branches.Count;
            while (firstChild > 0 && parents[branches[firstChild - 1].At] == at)
                firstChild--;
            var children = CollectionsMarshal.AsSpan(branches)[firstChild..];
            Sort(children);
            int bundle = -1;
            foreach (var (_, child) in children)
            {
                if (Joins(child, at, pieceGates.Count))
                {
                    pieces[child] = -1;
                }
                else if (bundle >= 0 && Joins(child, bundle, pieces[bundle]))
                {
                    (pieces[child], pieceGates[pieces[bundle]]) = (pieces[bundle], gates[bundle]);
                }
                else
                {
                    pieces[child] = pieceGates.Count;
                    bundle = child;
                    pieceGates.Add(gates[child]);
                }
            }
            branches.RemoveRange(firstChild, children.Length);

            for (int weight = 0; weight < weightCount; weight++)
                own[weight] += edges[at * weightCount + weight];
            if (parents[at] >= 0)
            {
                branches.Add(new Branch(Share(loads, at), at));
                continue;
            }
            pieces[at] = pieceGates.Count;
            pieceGates.Add(gates[at]);
        }
        for (int at = 0; at < order.Length; at++)
            pieces[at] = !isSite[at] ? -1 : pieces[at] < 0 ? pieces[parents[at]] : pieces[at];
        return (pieces, pieceGates);

        // Adds a branch to what hangs at its parent, or to a sibling, if the two fit in one part.
        bool Joins(int child, int host, int rank)
        {
            int gate = model.HasDepot && Share(depotLinks, gates[child]) < Share(depotLinks, gates[host]) ? gates[child] : gates[host];
            for (int weight = 0; weight < weightCount; weight++)
                joined[weight] = loads[host * weightCount + weight] + loads[child * weightCount + weight]
                    + (model.HasDepot ? depotLinks[gate * weightCount + weight] : 0);
            if (!limits.Fits(rank, joined))
                return false;
            gates[host] = gate;
            for (int weight = 0; weight < weightCount; weight++)
                loads[host * weightCount + weight] += loads[child * weightCount + weight];
            return true;
        }
    }

    /// <summary>The largest share of a bound that a position's values take; the main weight itself where only that matters.</summary>
    private double Share(double[] values, int at)
    {
        double share = weightCount == 1 ? values[at] : 0;
        for (int weight = 0; weightCount > 1 && weight < weightCount; weight++)
            share = Math.Max(share, values[at * weightCount + weight] == 0
                ? 0
                : values[at * weightCount + weight] / Math.Min(model.Weights[weight].Bound, 1e200));
        return share;
    }

    /// <summary>Two children are common, and not worth a call to a general sort.</summary>
    private static void Sort(Span<Branch> children)
    {
        if (children.Length > 2)
            children.Sort(static (one, other) => (one.Share, one.At).CompareTo((other.Share, other.At)));
        else if (children is [var first, var second] && second.Share <= first.Share)
            (children[0], children[1]) = (second, first);
    }

    /// <summary>A position with all that it has kept. Siblings are finished from the last position to the first.</summary>
    private readonly record struct Branch(double Share, int At);
}
