using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>The shortest paths between each node of a network or matrix and the nearest of some roots, all leading away or all towards.</summary>
internal sealed class ShortestPathTree
{
    private readonly int firstRoot;

    /// <summary>By node, where there are several roots: its own, or the first if it has no path.</summary>
    private readonly int[]? rootOf;

    /// <summary>By node: the next one towards the root, or -1.</summary>
    private readonly int[] parents;

    /// <summary>By column and node; empty for a column that the model does not use.</summary>
    private readonly double[][] lengths;

    public ShortestPathTree(Model model, WeightedSum blend, int[] roots, bool inward)
    {
        firstRoot = roots[0];
        var instance = model.Instance;
        (var order, parents) = instance is NetworkInstance network
            ? Settle(inward ? network.Transposed : network.Graph, blend, roots)
            : Settle((MatrixInstance)instance, blend, roots);
        if (roots.Length > 1)
        {
            rootOf = new int[instance.NodeCount];
            Array.Fill(rootOf, firstRoot);
            foreach (int node in order)
                rootOf[node] = parents[node] < 0 ? node : rootOf[parents[node]];
        }
        lengths = [.. instance.WeightColumns.Select(_ => Array.Empty<double>())];
        foreach (int column in model.Columns)
        {
            double[] sums = lengths[column] = new double[instance.NodeCount];
            Array.Fill(sums, double.PositiveInfinity);
            foreach (int node in order)
            {
                var (from, to) = inward ? (node, parents[node]) : (parents[node], node);
                sums[node] = parents[node] < 0 ? 0 : sums[parents[node]] + instance.Weigh(column, from, to);
            }
        }
    }

    public int RootOf(int node) => rootOf is null ? firstRoot : rootOf[node];

    public double Length(int column, int node) => lengths[column][node];

    /// <summary>Adds the path from a to b, of which one is the other's root. With no path it adds a direct edge, which weighs infinity.</summary>
    public void Expand(int a, int b, List<Edge> edges)
    {
        int first = edges.Count, root = RootOf(b) == a ? a : b;
        for (int node = a == root ? b : a, parent; node != root; node = parent)
        {
            parent = parents[node] < 0 ? root : parents[node];
            edges.Add(a == root ? new Edge(parent, node) : new Edge(node, parent));
        }
        if (a == root)
            edges.Reverse(first, edges.Count - first);
    }

    private static (List<int> Order, int[] Parents) Settle(Graph graph, WeightedSum blend, int[] roots)
    {
        var dijkstra = new DijkstraSearch(graph, blend.Over(graph));
        List<int> order = [];
        int[] parents = new int[graph.NodeCount];
        Array.Fill(parents, -1);
        for (dijkstra.Start(roots); dijkstra.Next(out int node);)
        {
            order.Add(node);
            parents[node] = dijkstra.Previous(node);
        }
        return (order, parents);
    }

    /// <summary>On a matrix only trees follow paths, and they are never directed.</summary>
    private static (List<int> Order, int[] Parents) Settle(MatrixInstance matrix, WeightedSum blend, int[] roots)
    {
        var paths = blend.Terms is [(int column, 1)]
            ? DenseDijkstra.FromRows(roots, matrix.NodeCount, node => matrix.Row(column, node))
            : DenseDijkstra.From(roots, matrix.NodeCount, (a, b) => blend.At(matrix.Matrices, a * matrix.NodeCount + b));
        return (paths.Order, paths.Previous);
    }
}
