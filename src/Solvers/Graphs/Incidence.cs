namespace Coppice.Solvers.Graphs;

/// <summary>For each node, the arcs that start or end there, ordered by their other end and then by their number. Loops are left out.</summary>
internal sealed class Incidence
{
    /// <summary>An entry has the arc's other end in its high half and the arc's number in its low half, so that entries sort as wanted.</summary>
    private readonly long[] entries;
    private readonly int[] starts;

    public Incidence(int nodeCount, ReadOnlySpan<int> from, ReadOnlySpan<int> to)
    {
        NodeCount = nodeCount;
        starts = new int[nodeCount + 2];
        for (int arc = 0; arc < from.Length; arc++)
        {
            if (from[arc] == to[arc])
                continue;
            starts[from[arc] + 2]++;
            starts[to[arc] + 2]++;
        }
        for (int node = 2; node < starts.Length; node++)
            starts[node] += starts[node - 1];
        entries = new long[starts[^1]];
        for (int arc = 0; arc < from.Length; arc++)
        {
            if (from[arc] == to[arc])
                continue;
            entries[starts[from[arc] + 1]++] = Entry(to[arc], arc);
            entries[starts[to[arc] + 1]++] = Entry(from[arc], arc);
        }
        for (int node = 0; node < nodeCount; node++)
            entries.AsSpan(starts[node]..starts[node + 1]).Sort();
    }

    public int NodeCount { get; }

    /// <summary>The number of arcs that are not loops.</summary>
    public int ArcCount => entries.Length / 2;

    public static int OtherEnd(long entry) => (int)(entry >> 32);

    public static int Arc(long entry) => (int)entry;

    public ReadOnlySpan<long> At(int node) => entries.AsSpan(starts[node]..starts[node + 1]);

    /// <summary>The entries of the arcs between two nodes, in either direction.</summary>
    public ReadOnlySpan<long> Between(int node, int other)
    {
        var all = At(node);
        int first = all.BinarySearch(Entry(other, 0));
        return all[(first < 0 ? ~first : first)..~all.BinarySearch(Entry(other, int.MaxValue))];
    }

    /// <summary>The graph with one edge for each pair of nodes that arcs join, and room for so many weights.</summary>
    public Graph ToGraph(int weightCount)
    {
        int[] slotStarts = new int[NodeCount + 1], ends = new int[entries.Length];
        int slots = 0;
        for (int node = 0; node < NodeCount; node++)
        {
            foreach (long entry in At(node))
            {
                if (slots == slotStarts[node] || ends[slots - 1] != OtherEnd(entry))
                    ends[slots++] = OtherEnd(entry);
            }
            slotStarts[node + 1] = slots;
        }
        Array.Resize(ref ends, slots);
        return new Graph(slotStarts, ends, [.. Enumerable.Range(0, weightCount).Select(_ => new double[slots])]);
    }

    private static long Entry(int otherEnd, int arc) => (long)otherEnd << 32 | (uint)arc;
}
