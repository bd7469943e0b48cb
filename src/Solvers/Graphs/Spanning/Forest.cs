namespace Coppice.Solvers.Graphs.Spanning;

/// <summary>A forest on all the nodes, with its edges from lightest to heaviest.</summary>
internal sealed record Forest(int NodeCount, Edge[] Edges, double[] Lengths)
{
    public int ComponentCount => NodeCount - Edges.Length;

    /// <summary>Sorts the two arrays in place.</summary>
    public static Forest Sorted(int nodeCount, Edge[] edges, double[] lengths, int threads = 1)
    {
        new EdgeSort(lengths, edges).Run(threads);
        return new Forest(nodeCount, edges, lengths);
    }

    /// <summary>Kruskal's minimum spanning forest of the given edges, which it sorts in place. Infinite ones are left out.</summary>
    public static Forest Kruskal(int nodeCount, Edge[] edges, double[] lengths)
    {
        new EdgeSort(lengths, edges).Run();
        var sets = new DisjointSets(nodeCount);
        int kept = 0;
        for (int index = 0; index < edges.Length && kept < nodeCount - 1 && double.IsFinite(lengths[index]); index++)
        {
            if (!sets.Union(edges[index].From, edges[index].To))
                continue;
            edges[kept] = edges[index];
            lengths[kept] = lengths[index];
            kept++;
        }
        return new Forest(nodeCount, edges[..kept], lengths[..kept]);
    }

    /// <summary>How many edges are no longer than a limit.</summary>
    public int CountWithin(double limit)
    {
        int low = 0;
        for (int high = Lengths.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = Lengths[middle] <= limit ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
