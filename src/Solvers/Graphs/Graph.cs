namespace Coppice.Solvers.Graphs;

/// <summary>
/// Edges as adjacency lists (compressed sparse rows). A node's edges fill the slots from <c>Starts[node]</c> up to
/// <c>Starts[node + 1]</c>, ordered by their other end. Every edge has a slot at each end, even one that goes one way only.
/// </summary>
/// <param name="Ends">By slot: the other end.</param>
/// <param name="Weights">By weight and slot: what it costs to go from the slot's node to the other end; infinite against a one-way edge.</param>
internal sealed record Graph(int[] Starts, int[] Ends, double[][] Weights)
{
    public int NodeCount => Starts.Length - 1;

    public int EdgeCount => Ends.Length / 2;

    public int Degree(int node) => Starts[node + 1] - Starts[node];

    /// <summary>The other ends of a node's edges.</summary>
    public ReadOnlySpan<int> EndsOf(int node) => Ends.AsSpan(Starts[node], Degree(node));

    /// <summary>The slot at <paramref name="a"/> of the edge to <paramref name="b"/>, or -1.</summary>
    public int Find(int a, int b) => Math.Max(-1, Array.BinarySearch(Ends, Starts[a], Degree(a), b));

    /// <summary>The graph with every edge turned round.</summary>
    public Graph Transposed()
    {
        double[][] weights = Array.ConvertAll(Weights, _ => new double[Ends.Length]);

        // Going through the nodes in order meets each node's slots in order too, so the opposite slot needs no search.
        int[] opposite = [.. Starts];
        for (int slot = 0; slot < Ends.Length; slot++)
        {
            int back = opposite[Ends[slot]]++;
            for (int column = 0; column < weights.Length; column++)
                weights[column][back] = Weights[column][slot];
        }
        return this with { Weights = weights };
    }
}
