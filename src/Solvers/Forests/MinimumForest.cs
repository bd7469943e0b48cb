using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Forests;

/// <summary>Exact minimum spanning forests of an instance, each by the method that suits it.</summary>
internal static class MinimumForest
{
    /// <summary>Under one weight on edges, without service. The instance keeps it, so callers must not change it.</summary>
    public static Forest Of(Weight weight, int threads)
    {
        var forest = weight.Instance.Derive((typeof(Forest), weight.Column), () => Span(weight.Instance, weight.Column, threads));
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
        if (instance is NetworkInstance network)
            return Span(network, LargestShares(weights, weight => network.Graph.Weights[weight.Column], new double[network.Graph.Ends.Length]));
        double[] shares = new double[instance.SiteCount];
        return Prim.Span(instance.SiteCount, site => LargestShares(weights, weight => ((MatrixInstance)instance).Row(weight.Column, site), shares));
    }

    /// <summary>Under a length for each slot of the network's graph.</summary>
    private static Forest Span(NetworkInstance network, double[] lengthBySlot)
    {
        var graph = network.Graph;
        var edges = new Edge[graph.EdgeCount];
        double[] lengths = new double[edges.Length];
        for (int site = 0, count = 0; site < network.SiteCount; site++)
        {
            for (int slot = graph.Starts[site]; slot < graph.Starts[site + 1]; slot++)
            {
                if (site > graph.Ends[slot])
                    continue;
                (edges[count], lengths[count]) = (new Edge(site, graph.Ends[slot]), lengthBySlot[slot]);
                count++;
            }
        }
        return Forest.Kruskal(network.SiteCount, edges, lengths);
    }

    private static Forest Span(Instance instance, int column, int threads)
    {
        if (instance is NetworkInstance network)
            return Span(network, network.Graph.Weights[column]);
        if (instance is MatrixInstance matrix)
            return Prim.Span(matrix.SiteCount, site => matrix.Row(column, site));

        var points = (PointInstance)instance;
        var edges = PointSearch.For(points).Span(new KdTree(points, threads), threads);
        double[] lengths = new double[edges.Length];
        for (int index = 0; index < edges.Length; index++)
            lengths[index] = points.Distance(edges[index].From, edges[index].To);
        return Forest.Sorted(points.SiteCount, edges, lengths);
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
