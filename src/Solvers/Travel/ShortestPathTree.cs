using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>The shortest paths between one node and every other of a network or matrix, all leading away from it or all towards it.</summary>
internal sealed class ShortestPathTree
{
    private readonly int root;

    /// <summary>By node: the next one towards the root, or -1.</summary>
    private readonly int[] parents;

    /// <summary>By column and node; empty for a column that the model does not use.</summary>
    private readonly double[][] lengths;

    public ShortestPathTree(Model model, WeightedSum blend, int root, bool inward)
    {
        this.root = root;
        var instance = model.Instance;
        (var order, parents) = instance is NetworkInstance network
            ? Settle(inward ? network.Transposed : network.Graph, blend, root)
            : Settle((MatrixInstance)instance, blend, root);
        lengths = [.. instance.WeightColumns.Select(_ => Array.Empty<double>())];
        foreach (int column in model.Columns)
        {
            double[] sums = lengths[column] = new double[instance.NodeCount];
            Array.Fill(sums, double.PositiveInfinity);
            sums[root] = 0;
            foreach (int node in order.Skip(1))
            {
                var (from, to) = inward ? (node, parents[node]) : (parents[node], node);
                sums[node] = sums[parents[node]] + instance.Weigh(column, from, to);
            }
        }
    }

    public double Length(int column, int node) => lengths[column][node];

    /// <summary>Adds the path from a to b, of which one is the root. With no path it adds a direct edge, which weighs infinity.</summary>
    public void Expand(int a, int b, List<Edge> edges)
    {
        int first = edges.Count;
        for (int node = a == root ? b : a, parent; node != root; node = parent)
        {
            parent = parents[node] < 0 ? root : parents[node];
            edges.Add(a == root ? new Edge(parent, node) : new Edge(node, parent));
        }
        if (a == root)
            edges.Reverse(first, edges.Count - first);
    }

    private static (List<int> Order, int[] Parents) Settle(Graph graph, WeightedSum blend, int root)
    {
        var dijkstra = new DijkstraSearch(graph, blend.Over(graph));
        List<int> order = [];
        int[] parents = new int[graph.NodeCount];
        Array.Fill(parents, -1);
        for (dijkstra.Start(root); dijkstra.Next(out int node);)
        {
            order.Add(node);
            parents[node] = dijkstra.Previous(node);
        }
        return (order, parents);
    }

    /// <summary>On a matrix only trees follow paths, and they are never directed.</summary>
    private static (List<int> Order, int[] Parents) Settle(MatrixInstance matrix, WeightedSum blend, int root)
    {
        var paths = DenseDijkstra.From([root], matrix.NodeCount, (a, b) => blend.At(matrix.Matrices, a * matrix.NodeCount + b));
        return (paths.Order, paths.Previous);
    }
}
