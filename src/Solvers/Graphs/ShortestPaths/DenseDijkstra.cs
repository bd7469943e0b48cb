namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>Shortest paths from a set of sources where any two nodes may have an edge: Dijkstra's search in n^2 steps, with no heap.</summary>
/// <param name="Order">The nodes that are in reach, nearest first.</param>
/// <param name="Lengths">By node; infinite where there is no path.</param>
/// <param name="Previous">By node: the one before it on its path, or -1.</param>
internal sealed record DenseDijkstra(List<int> Order, double[] Lengths, int[] Previous)
{
    public static DenseDijkstra From(ReadOnlySpan<int> sources, int nodeCount, Func<int, int, double> length)
    {
        double[] row = new double[nodeCount];
        return FromRows(sources, nodeCount, node =>
        {
            for (int other = 0; other < row.Length; other++)
                row[other] = length(node, other);
            return row;
        });
    }

    /// <param name="rowOf">The lengths of the edges that leave a node.</param>
    public static DenseDijkstra FromRows(ReadOnlySpan<int> sources, int nodeCount, Func<int, ReadOnlySpan<double>> rowOf)
    {
        var order = new List<int>(nodeCount);
        double[] lengths = new double[nodeCount];
        int[] previous = new int[nodeCount];
        Array.Fill(lengths, double.PositiveInfinity);
        Array.Fill(previous, -1);
        foreach (int source in sources)
            lengths[source] = 0;

        // The first `count` of `open` are not settled yet, and `next` is the position of the nearest of them.
        int[] open = [.. Enumerable.Range(0, nodeCount)];
        for (int count = nodeCount - 1, next = sources[0]; next >= 0; count--)
        {
            int node = open[next];
            order.Add(node);
            open[next] = open[count];
            next = -1;
            var row = rowOf(node);
            double least = double.PositiveInfinity, own = lengths[node];
            for (int index = 0; index < count; index++)
            {
                int other = open[index];
                if (own + row[other] is var through && through < lengths[other])
                    (lengths[other], previous[other]) = (through, node);
                if (lengths[other] < least)
                    (least, next) = (lengths[other], index);
            }
        }
        return new DenseDijkstra(order, lengths, previous);
    }
}
