using System.Runtime.CompilerServices;

namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>Dijkstra's search on a network, a node at a time, so that a caller pays only for as far as it looks.</summary>
/// <param name="lengths">By slot of the graph; infinite where an edge is not to be used.</param>
internal sealed class DijkstraSearch(Graph graph, double[] lengths)
{
    private readonly Mark[] marks = new Mark[graph.NodeCount];

    /// <summary>By the bits of the distance, which is never negative. They are ordered as the number is, and are quicker to compare.</summary>
    private readonly PriorityQueue<int, long> queue = new();
    private int search;

    /// <summary>
    /// Of a hub with more edges than this, only so many are followed: those listed after the one that led there. Paths are then
    /// real, but may not be the shortest.
    /// </summary>
    public int MostEdges { get; init; } = int.MaxValue;

    public void Start(params ReadOnlySpan<int> sources)
    {
        queue.Clear();
        search++;
        foreach (int source in sources)
        {
            marks[source] = new Mark(0, search, -1, -1);
            queue.Enqueue(source, 0);
        }
    }

    /// <summary>By node: the distance from the nearest source; infinite where there is no path.</summary>
    public double[] DistancesFrom(params ReadOnlySpan<int> sources)
    {
        double[] distances = new double[marks.Length];
        Array.Fill(distances, double.PositiveInfinity);
        for (Start(sources); Next(out int node);)
            distances[node] = marks[node].Distance;
        return distances;
    }

    /// <summary>The node that <see cref="Next"/> would settle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Peek(out int node)
    {
        while (queue.TryPeek(out node, out long bits))
        {
            if (BitConverter.Int64BitsToDouble(bits) == marks[node].Distance)
                return true;
            queue.Dequeue();
        }
        return false;
    }

    /// <summary>Settles the next node, the sources first.</summary>
    public bool Next(out int node)
    {
        if (!Peek(out node))
            return false;
        queue.Dequeue();
        int first = graph.Starts[node], count = graph.Degree(node);
        if (count > MostEdges)
            (first, count) = (Math.Clamp(graph.Find(node, marks[node].Previous), first, first + count - MostEdges), MostEdges);
        double distance = marks[node].Distance;
        for (int slot = first; slot < first + count; slot++)
        {
            int end = graph.Ends[slot];
            double length = distance + lengths[slot];
            if (length >= Distance(end))
                continue;
            marks[end] = new Mark(length, search, node, slot);
            queue.Enqueue(end, BitConverter.DoubleToInt64Bits(length));
        }
        return true;
    }

    /// <summary>The node before another on its path; -1 for a source.</summary>
    public int Previous(int node) => marks[node].Previous;

    /// <summary>The slot of the edge by which its path reaches a node that is no source.</summary>
    public int Slot(int node) => marks[node].Slot;

    /// <summary>The length of the shortest path to a node that is known so far; final once the node is settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(int node) => marks[node].Search == search ? marks[node].Distance : double.PositiveInfinity;

    /// <summary>The length of that path in one of the graph's own weights.</summary>
    public double Length(int column, int node)
    {
        double length = 0;
        for (; marks[node].Previous >= 0; node = marks[node].Previous)
            length += graph.Weights[column][marks[node].Slot];
        return length;
    }

    private readonly record struct Mark(double Distance, int Search, int Previous, int Slot);
}
