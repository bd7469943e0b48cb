namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// The nested odd cycles of a matching on a large graph, with the vertices' duals. Vertices are the blossoms below <c>size</c>. The
/// vertices of an outermost blossom form a set, which it takes over from its largest child, so shrinking and expanding touch only the
/// smaller children however deep the nest is.
/// </summary>
internal sealed class NestedBlossoms(int size)
{
    /// <summary>By blossom: its cycle, in which link i leads from child i to the next.</summary>
    private readonly (int[] Children, Edge[] Links)[] cycles = new (int[], Edge[])[size];
    private readonly Stack<int> unused = new(Enumerable.Range(size, size));

    /// <summary>By blossom: its vertices, as a stretch of the list that <see cref="next"/> threads, and its set.</summary>
    private readonly (int First, int Last, int Count, int Set)[] members =
        [.. Enumerable.Range(0, 2 * size).Select(blossom => (blossom, blossom, 1, blossom))];
    private readonly int[] next = new int[size], setOf = [.. Enumerable.Range(0, size)], blossomOfSet = [.. Enumerable.Range(0, size)];

    /// <summary>A vertex's dual is its own part plus that of its set.</summary>
    private readonly long[] ownDuals = new long[size], setDuals = new long[size];

    /// <summary>The outermost blossom that holds a vertex.</summary>
    public int Top(int vertex) => blossomOfSet[setOf[vertex]];

    public (int First, int Count) VerticesOf(int blossom) => (members[blossom].First, members[blossom].Count);

    /// <summary>The vertex after another among those of a blossom.</summary>
    public int After(int vertex) => next[vertex];

    public long Dual(int vertex) => ownDuals[vertex] + setDuals[setOf[vertex]];

    /// <summary>Adds to the dual of every vertex of an outermost blossom.</summary>
    public void Shift(int blossom, long amount) => setDuals[members[blossom].Set] += amount;

    /// <summary>Makes one blossom of an odd cycle of outermost ones.</summary>
    public int Shrink(Edge[] links)
    {
        int blossom = unused.Pop(), count = 0;
        int[] children = Array.ConvertAll(links, link => Top(link.From));
        int set = members[children.MaxBy(child => members[child].Count)].Set;
        for (int index = 0; index < children.Length; index++)
        {
            if (members[children[index]].Set != set)
                Move(children[index], set);
            if (index > 0)
                next[members[children[index - 1]].Last] = members[children[index]].First;
            count += members[children[index]].Count;
        }
        cycles[blossom - size] = (children, links);
        members[blossom] = (members[children[0]].First, members[children[^1]].Last, count, set);
        blossomOfSet[set] = blossom;
        return blossom;
    }

    /// <summary>Undoes <see cref="Shrink"/>, and returns the cycle.</summary>
    public (int[] Children, Edge[] Links) Expand(int blossom)
    {
        foreach (int child in cycles[blossom - size].Children)
        {
            if (members[child].Set != members[blossom].Set)
                Move(child, members[child].Set);
            blossomOfSet[members[child].Set] = child;
        }
        unused.Push(blossom);
        return cycles[blossom - size];
    }

    private void Move(int blossom, int set)
    {
        var (vertex, _, count, _) = members[blossom];
        long difference = setDuals[setOf[vertex]] - setDuals[set];
        for (; count > 0; count--, vertex = next[vertex])
        {
            ownDuals[vertex] += difference;
            setOf[vertex] = set;
        }
    }
}
