using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Graphs.KMst;

/// <summary>A tree on k vertices of a graph.</summary>
/// <param name="Edges">Each leads from a vertex already reached to a new one, depth first from <paramref name="Root"/>.</param>
internal sealed record KTree(int Root, Edge[] Edges, double Weight)
{
    /// <summary>The order in which a walk round the doubled tree first meets the vertices.</summary>
    public int[] Vertices => [Root, .. Edges.Select(edge => edge.To)];

    /// <summary>
    /// The lightest tree on k vertices inside a forest, or null; a knapsack over each vertex's children, in n * k steps.
    /// </summary>
    public static KTree? LightestIn(List<Edge> forest, int size, int k, Func<int, int, double> cost)
    {
        var (order, parents) = RootedForest.Of(size, [.. forest]);

        // By vertex: the lightest tree of each size with that vertex on top, and how many vertices each child gave to it.
        double[][] lightest = [.. order.Select(_ => new[] { double.PositiveInfinity, 0 })];
        var shares = new List<(int Child, int[] Sizes)>[size];
        (int top, double weight) = (-1, double.PositiveInfinity);
        foreach (int vertex in Enumerable.Reverse(order))
        {
            if (lightest[vertex].Length > k && lightest[vertex][k] < weight)
                (top, weight) = (vertex, lightest[vertex][k]);
            if (parents[vertex] is >= 0 and int parent)
            {
                (lightest[parent], int[] sizes) = Combine(lightest[parent], lightest[vertex], cost(parent, vertex), k);
                (shares[parent] ??= []).Add((vertex, sizes));
            }
            lightest[vertex] = [];
        }
        if (top < 0)
            return null;

        List<Edge> edges = [];
        var open = new Stack<(int Vertex, int Count)>([(top, k)]);
        while (open.TryPop(out var next))
        {
            if (next.Vertex != top)
                edges.Add(new Edge(parents[next.Vertex], next.Vertex));
            foreach (var (child, sizes) in Enumerable.Reverse(shares[next.Vertex] ?? []))
            {
                if (sizes[next.Count] > 0)
                    open.Push((child, sizes[next.Count]));
                next.Count -= sizes[next.Count];
            }
        }
        return new KTree(top, [.. edges], weight);
    }

    private static (double[] Lightest, int[] Sizes) Combine(double[] above, double[] below, double edge, int k)
    {
        double[] lightest = new double[Math.Min(k + 1, above.Length + below.Length - 1)];
        int[] sizes = new int[lightest.Length];
        Array.Fill(lightest, double.PositiveInfinity);
        above.CopyTo(lightest, 0);
        for (int upper = 1; upper < above.Length; upper++)
        {
            for (int lower = 1; lower < below.Length && upper + lower <= k; lower++)
            {
                if (above[upper] + edge + below[lower] is double weight && weight < lightest[upper + lower])
                    (lightest[upper + lower], sizes[upper + lower]) = (weight, lower);
            }
        }
        return (lightest, sizes);
    }
}
