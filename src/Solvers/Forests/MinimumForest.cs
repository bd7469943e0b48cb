using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Forests;

/// <summary>Minimum spanning forests under a problem's weights.</summary>
internal static class MinimumForest
{
    /// <summary>Of all the nodes, under one weight on edges and without service. Callers must not change it.</summary>
    public static Forest Of(Weight weight, int threads)
    {
        var forest = SpanningForest.Of(weight.Instance, weight.Column, threads);
        return weight.Factor == 1 ? forest : forest with { Lengths = Array.ConvertAll(forest.Lengths, length => length * weight.Factor) };
    }

    /// <summary>
    /// Under the largest share of its bound that an edge takes in any of the weights, with 0/0 as 0. Shares are not capped,
    /// and an edge whose share is infinite may be left out. All the weights are bounded and on edges, and there is at least one.
    /// </summary>
    public static Forest OfShares(IReadOnlyList<Weight> weights, int threads)
    {
        var instance = weights[0].Instance;
        if (weights.All(weight => weight.Column == weights[0].Column))
        {
            var forest = Of(weights[0] with { Factor = 1 }, threads);
            return forest with { Lengths = Array.ConvertAll(forest.Lengths, length => weights.Max(weight => Share(weight, length))) };
        }
        if (instance is NetworkInstance { Graph: var graph })
            return SpanningForest.Of(graph, LargestShares(weights, weight => graph.Weights[weight.Column], new double[graph.Ends.Length]));
        double[] shares = new double[instance.NodeCount];
        return Prim.Span(instance.NodeCount, node => LargestShares(weights, weight => ((MatrixInstance)instance).Row(weight.Column, node), shares));
    }

    /// <summary>
    /// Makes a minimum spanning forest of all the nodes into one that every cover must pay for. The depots are joined to each other at
    /// no cost, since a part may start from any. A node that nobody need visit is joined to its neighbour at no cost too.
    /// </summary>
    /// <remarks>
    /// An edge of no cost stands for contracting its two ends into one node. That makes no part heavier and leaves only sites and one
    /// depot; and the minimum forest of the contracted graph uses no edge from outside the minimum forest of the whole.
    /// </remarks>
    public static Forest Contracted(Forest forest, NodeRoles roles)
    {
        if (roles.Depots.Length <= 1 && !roles.HasOthers)
            return forest;
        var sets = new DisjointSets(forest.NodeCount);
        bool[] needed = [.. Enumerable.Range(0, forest.NodeCount).Select(node => roles.IsSite(node) || roles.IsDepot(node))];
        List<Edge> edges = [];
        List<double> lengths = [];
        foreach (int depot in roles.Depots.Skip(1))
            Join(new Edge(roles.Depots[0], depot), 0);
        for (int index = 0; index < forest.Edges.Length; index++)
            Join(forest.Edges[index], forest.Lengths[index]);
        foreach (int node in roles.Others.Where(node => !needed[sets.Find(node)]))
            Join(new Edge(roles.Sites[0], node), 0);
        return Forest.Sorted(forest.NodeCount, [.. edges], [.. lengths]);

        // `needed` says, for the leader of each set, whether the set holds a site or a depot.
        void Join(Edge edge, double length)
        {
            bool first = needed[sets.Find(edge.From)], second = needed[sets.Find(edge.To)];
            if (!sets.Union(edge.From, edge.To))
                return;
            needed[sets.Find(edge.From)] = first || second;
            edges.Add(edge);
            lengths.Add(first && second ? length : 0);
        }
    }

    /// <summary>
    /// A forest of all the nodes that every cover must pay for, in one weight. Where a network has optional nodes, a route weighs at least
    /// the minimum spanning tree of its sites under shortest paths, and a tree half of that, since a walk round it takes each edge twice.
    /// Contracting the optional nodes is a bound too, and the heavier forest is taken.
    /// </summary>
    public static Forest ToPayFor(Model model, Weight weight, int threads)
    {
        var contracted = Contracted(Of(weight, threads), model.Roles);
        if (weight.Instance is not NetworkInstance { Graph: var graph } || !model.Roles.HasOthers)
            return contracted;
        var terminals = new TerminalForest(graph, graph.Weights[weight.Column], [.. model.Sites, .. model.Depots]);
        double factor = weight.Factor * (model.Shape is Shape.Path or Shape.Tour ? 1 : 0.5);
        Edge[] free = [.. model.Roles.Others.Where(node => terminals.Nearest[node] >= 0).Select(node => new Edge(terminals.Nearest[node], node))];
        double[] lengths = [.. new double[free.Length], .. terminals.Forest.Lengths.Select(length => factor * length)];
        var spanning = Contracted(new Forest(graph.NodeCount, [.. free, .. terminals.Forest.Edges], lengths), model.Roles);
        return spanning.Lengths.Sum() > contracted.Lengths.Sum() ? spanning : contracted;
    }

    private static double Share(Weight weight, double length) => weight.Share(length * weight.Factor);

    private static double[] LargestShares(IReadOnlyList<Weight> weights, Func<Weight, ReadOnlySpan<double>> lengthsOf, double[] shares)
    {
        Array.Clear(shares);
        foreach (var weight in weights)
        {
            var lengths = lengthsOf(weight);
            for (int index = 0; index < shares.Length; index++)
                shares[index] = Math.Max(shares[index], Share(weight, lengths[index]));
        }
        return shares;
    }
}
