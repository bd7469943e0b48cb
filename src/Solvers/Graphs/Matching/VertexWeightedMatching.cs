namespace Coppice.Solvers.Graphs.Matching;

/// <summary>
/// The matching of a sparse graph, bipartite or not, whose matched vertices weigh the most. Weights may be negative.
/// </summary>
/// <remarks>
/// The sets of vertices that a matching can cover form a delta-matroid, so the greedy method is exact (Bouchet, 1987): by falling
/// size of weight, fix each vertex as matched if its weight is positive and as unmatched if not, unless those fixed before forbid it.
/// Changing one vertex takes an alternating path to any other that is not fixed yet, which Edmonds's blossom search finds. Equal
/// weights go in a shuffled order, so that such a vertex is usually near.
/// </remarks>
internal sealed class VertexWeightedMatching
{
    private const int None = -1;

    private readonly Incidence graph;
    private readonly CancellationToken stop;
    private readonly int[] mates;
    private readonly bool[] isFixed;
    private readonly Label[] labels;

    /// <summary>For the mate of an outer vertex: the next vertex on its alternating path to the root, by an unmatched edge.</summary>
    private readonly int[] previous;

    /// <summary>A union-find forest, whose leaders are the bases of the blossoms.</summary>
    private readonly int[] bases;

    /// <summary>By base: the last search for a common ancestor that passed it.</summary>
    private readonly long[] passed;

    private readonly List<int> labelled = [];
    private readonly Queue<int> outer = new();
    private long ancestorSearch;

    private VertexWeightedMatching(Incidence graph, CancellationToken stop)
    {
        this.graph = graph;
        this.stop = stop;
        int size = graph.NodeCount;
        mates = [.. Enumerable.Repeat(None, size)];
        isFixed = new bool[size];
        labels = new Label[size];
        previous = new int[size];
        bases = [.. Enumerable.Range(0, size)];
        passed = new long[size];
    }

    private enum Label : byte
    {
        Free,
        Outer,
        Inner,

        /// <summary>No later path can pass it: it must stay unmatched, or it is in the tree of a search that failed.</summary>
        Removed,
    }

    /// <summary>Each vertex's partner, or -1.</summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static int[] Of(Incidence graph, double[] weights, CancellationToken stop)
    {
        var matching = new VertexWeightedMatching(graph, stop);
        var order = Enumerable.Range(0, weights.Length)
            .OrderByDescending(vertex => Math.Abs(weights[vertex])).ThenBy(vertex => SplitMix64.From(vertex).Next());
        foreach (int vertex in order.Where(vertex => matching.labels[vertex] != Label.Removed))
        {
            matching.isFixed[vertex] = true;
            if (weights[vertex] < 0)
                matching.Unmatch(vertex);
            else if (matching.mates[vertex] == None)
                matching.Match(vertex);
        }
        return matching.mates;
    }

    private void Unmatch(int vertex)
    {
        labels[vertex] = Label.Removed;
        int mate = mates[vertex];
        if (mate == None)
            return;
        mates[vertex] = mates[mate] = None;
        if (isFixed[mate] && !Match(mate))
            (mates[vertex], mates[mate]) = (mate, vertex);
    }

    /// <summary>
    /// Matches the root and keeps every fixed vertex matched, if that can be done. If not, the tree's outer blossoms need all its inner
    /// vertices, now and later, so the tree is removed.
    /// </summary>
    private bool Match(int root)
    {
        labelled.Clear();
        outer.Clear();
        MakeOuter(root);
        int end = FindPath();
        for (int vertex = end, next; vertex != None; vertex = next)
        {
            next = mates[previous[vertex]];
            mates[vertex] = previous[vertex];
            mates[previous[vertex]] = vertex;
        }
        foreach (int vertex in labelled)
        {
            labels[vertex] = end == None ? Label.Removed : Label.Free;
            bases[vertex] = vertex;
        }
        return end != None;
    }

    /// <summary>The far end of an augmenting path, or <see cref="None"/>. An outer vertex that is not fixed gives up its mate for one.</summary>
    private int FindPath()
    {
        while (outer.TryDequeue(out int vertex))
        {
            stop.ThrowIfCancellationRequested();
            if (!isFixed[vertex])
            {
                int mate = mates[vertex];
                mates[vertex] = None;
                return mate;
            }
            foreach (long entry in graph.At(vertex))
            {
                int other = Incidence.OtherEnd(entry);
                if (labels[other] == Label.Free)
                {
                    previous[other] = vertex;
                    if (mates[other] == None)
                        return other;
                    labels[other] = Label.Inner;
                    labelled.Add(other);
                    MakeOuter(mates[other]);
                }
                else if (labels[other] == Label.Outer && BaseOf(vertex) != BaseOf(other))
                {
                    int ancestor = CommonAncestor(vertex, other);
                    Shrink(vertex, other, ancestor);
                    Shrink(other, vertex, ancestor);
                }
            }
        }
        return None;
    }

    private void MakeOuter(int vertex)
    {
        if (labels[vertex] == Label.Free)
            labelled.Add(vertex);
        labels[vertex] = Label.Outer;
        outer.Enqueue(vertex);
    }

    private int BaseOf(int vertex)
    {
        while (bases[vertex] != vertex)
            vertex = bases[vertex] = bases[bases[vertex]];
        return vertex;
    }

    /// <summary>Climbs from two outer vertices in turn, to the first base that both pass.</summary>
    private int CommonAncestor(int first, int second)
    {
        ancestorSearch++;
        for (; ; (first, second) = (second, first))
        {
            if (first == None)
                continue;
            first = BaseOf(first);
            if (passed[first] == ancestorSearch)
                return first;
            passed[first] = ancestorSearch;
            first = mates[first] == None ? None : previous[mates[first]];
        }
    }

    /// <summary>Takes one side of an odd cycle into its blossom, and points that side's paths the other way round the cycle.</summary>
    private void Shrink(int vertex, int across, int ancestor)
    {
        for (; BaseOf(vertex) != ancestor; vertex = previous[across])
        {
            previous[vertex] = across;
            across = mates[vertex];
            if (labels[across] == Label.Inner)
                MakeOuter(across);
            if (bases[vertex] == vertex)
                bases[vertex] = ancestor;
            if (bases[across] == across)
                bases[across] = ancestor;
        }
    }
}
