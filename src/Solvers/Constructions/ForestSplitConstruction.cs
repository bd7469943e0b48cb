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
internal sealed class ForestSplitConstruction
{
    private readonly Model model;
    private readonly int lanes;

    /// <summary>With a depot, that comes first and its branches stand alone.</summary>
    private readonly FlatForest forest;

    /// <summary>By position and weight: the edge to the parent, and the link to the depot.</summary>
    private readonly double[] edges, depotLinks;

    private readonly MetricClosure closure;

    public ForestSplitConstruction(MetricClosure closure, Forest spanning)
    {
        (this.closure, model, lanes) = (closure, closure.Model, closure.Model.Weights.Length);
        forest = FlatForest.Of(RootedForest.Of(model.SiteCount, spanning.Edges, Math.Max(0, model.Depot)));
        var (order, parents) = forest;
        if (model.HasDepot)
            parents.AsSpan().Replace(0, -1);
        edges = new double[order.Length * lanes];
        depotLinks = new double[model.HasDepot ? edges.Length : 0];
        for (int at = 0; at < order.Length; at++)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                edges[at * lanes + lane] = parents[at] < 0 ? 0 : model.Weights[lane].Of(order[at], order[parents[at]]);
                if (model.HasDepot)
                    depotLinks[at * lanes + lane] = closure.Of(model.Weights[lane], order[at], model.Depot);
            }
        }
    }

    /// <summary>The pieces as parts. A site that does not fit even alone still gets a part.</summary>
    public List<Part> Cut(PartLimits room)
    {
        var (pieces, gates) = Pieces(room);
        var trees = forest.Trees(pieces, gates.Count);
        return model.HasDepot ? [.. trees.Zip(gates, (tree, gate) => WithDepot(tree, forest.Sites[gate]))] : trees;
    }

    private Part WithDepot(Part tree, int gate)
    {
        List<Edge> all = [.. tree.Edges];
        closure.Expand(model.Depot, gate, all);
        return new Part(tree.Sites, [.. all.Count > tree.Edges.Length + 1 ? closure.TreeWithin(all, tree.Sites.AsSpan()) : all]);
    }

    /// <summary>Each position's piece, and each piece's gate: the position that is nearest the depot.</summary>
    private (int[] Pieces, List<int> Gates) Pieces(PartLimits room)
    {
        var (order, parents) = forest;
        double[] loads = new double[edges.Length], joined = new double[lanes];
        int[] gates = new int[order.Length], pieces = new int[order.Length];
        List<int> pieceGates = [];

        // Going backwards, a site's children are the last branches to have been finished and not yet taken.
        List<(double Share, int At)> branches = [];
        for (int at = order.Length - 1; at >= (model.HasDepot ? 1 : 0); at--)
        {
            var own = loads.AsSpan(at * lanes, lanes);
            for (int lane = 0; lane < lanes; lane++)
                own[lane] = model.Weights[lane].Service(order[at]);
            gates[at] = at;
            int firstChild = branches.Count;
            while (firstChild > 0 && parents[branches[firstChild - 1].At] == at)
                firstChild--;
            var children = CollectionsMarshal.AsSpan(branches)[firstChild..];
            if (children.Length > 1)
                children.Sort();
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
                    (pieces[child], bundle) = (pieceGates.Count, child);
                    pieceGates.Add(gates[child]);
                }
            }
            branches.RemoveRange(firstChild, children.Length);

            for (int lane = 0; lane < lanes; lane++)
                own[lane] += edges[at * lanes + lane];
            if (parents[at] >= 0)
            {
                branches.Add((Share(loads, at), at));
                continue;
            }
            pieces[at] = pieceGates.Count;
            pieceGates.Add(gates[at]);
        }
        for (int at = 0; at < order.Length; at++)
            pieces[at] = order[at] == model.Depot ? -1 : pieces[at] < 0 ? pieces[parents[at]] : pieces[at];
        return (pieces, pieceGates);

        // Adds a branch to what hangs at its parent, or to a sibling, if the two fit in one part.
        bool Joins(int child, int host, int rank)
        {
            int gate = model.HasDepot && Share(depotLinks, gates[child]) < Share(depotLinks, gates[host]) ? gates[child] : gates[host];
            for (int lane = 0; lane < lanes; lane++)
                joined[lane] = loads[host * lanes + lane] + loads[child * lanes + lane] + (model.HasDepot ? depotLinks[gate * lanes + lane] : 0);
            if (!room.Fits(rank, joined))
                return false;
            gates[host] = gate;
            for (int lane = 0; lane < lanes; lane++)
                loads[host * lanes + lane] += loads[child * lanes + lane];
            return true;
        }
    }

    /// <summary>The largest share of a bound that a position's values take; the main weight itself where only that matters.</summary>
    private double Share(double[] values, int at)
    {
        double share = lanes == 1 ? values[at] : 0;
        for (int lane = 0; lanes > 1 && lane < lanes; lane++)
            share = Math.Max(share, values[at * lanes + lane] == 0 ? 0 : values[at * lanes + lane] / Math.Min(model.Weights[lane].Bound, 1e200));
        return share;
    }
}
