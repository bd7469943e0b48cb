using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Instances;

/// <summary>Exact minimum spanning forests of all an instance's nodes, each by the method that suits the instance.</summary>
internal static class SpanningForest
{
    /// <summary>Under one of its weights, which is the same both ways. The instance keeps it, so callers must not change it.</summary>
    public static Forest Of(Instance instance, int column, int threads) => instance.Derive((typeof(Forest), column), () => instance switch
    {
        NetworkInstance { Graph: var graph } => Of(graph, graph.Weights[column]),
        MatrixInstance matrix => Prim.Span(matrix.NodeCount, node => matrix.Row(column, node)),
        _ => Of((PointInstance)instance, threads),
    });

    /// <summary>Under a length for each slot of a graph.</summary>
    public static Forest Of(Graph graph, double[] lengthBySlot)
    {
        var edges = new Edge[graph.EdgeCount];
        double[] lengths = new double[edges.Length];
        for (int node = 0, count = 0; node < graph.NodeCount; node++)
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                if (node > graph.Ends[slot])
                    continue;
                edges[count] = new Edge(node, graph.Ends[slot]);
                lengths[count++] = lengthBySlot[slot];
            }
        }
        return Forest.Kruskal(graph.NodeCount, edges, lengths);
    }

    private static Forest Of(PointInstance points, int threads)
    {
        var edges = PointSearch.For(points.Space).Span(new KdTree(points.Space, threads), threads);
        double[] lengths = GC.AllocateUninitializedArray<double>(edges.Length);
        Threading.ForRanges(edges.Length, threads, (start, end) =>
        {
            for (int index = start; index < end; index++)
                lengths[index] = points.Weigh(0, edges[index].From, edges[index].To);
        });
        return Forest.Sorted(points.NodeCount, edges, lengths, threads);
    }
}
