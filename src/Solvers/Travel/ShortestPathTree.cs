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
        int[] columns = [.. model.Columns];
        parents = new int[instance.NodeCount];
        Array.Fill(parents, -1);
        rootOf = roots.Length > 1 ? [.. Enumerable.Repeat(firstRoot, instance.NodeCount)] : null;
        lengths = [.. instance.WeightColumns.Select((_, column) =>
            columns.Contains(column) ? Enumerable.Repeat(double.PositiveInfinity, instance.NodeCount).ToArray() : [])];
        if (instance is NetworkInstance network)
            Grow(inward ? network.Transposed : network.Graph, blend, roots, columns);
        else
            Grow((MatrixInstance)instance, blend, roots, columns);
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

    private void Grow(Graph graph, WeightedSum blend, int[] roots, int[] columns)
    {
        var search = new LinkSearch(graph, blend.Over(graph));
        for (search.Start(roots); search.Next(out int node);)
        {
            Hang(node, search.Dijkstra.Previous(node));
            foreach (int column in columns)
                lengths[column][node] = search.Weights(node)[column];
        }
    }

    /// <summary>On a matrix only trees follow paths, and they are never directed.</summary>
    private void Grow(MatrixInstance matrix, WeightedSum blend, int[] roots, int[] columns)
    {
        var paths = blend.Terms is [(int only, 1)]
            ? DenseDijkstra.FromRows(roots, matrix.NodeCount, node => matrix.Row(only, node))
            : DenseDijkstra.From(roots, matrix.NodeCount, (a, b) => blend.At(matrix.Matrices, a * matrix.NodeCount + b));
        foreach (int node in paths.Order)
        {
            int parent = paths.Previous[node];
            Hang(node, parent);
            foreach (int column in columns)
                lengths[column][node] = parent < 0 ? 0 : lengths[column][parent] + matrix.Weigh(column, parent, node);
        }
    }

    private void Hang(int node, int parent)
    {
        parents[node] = parent;
        rootOf?[node] = parent < 0 ? node : rootOf[parent];
    }
}
