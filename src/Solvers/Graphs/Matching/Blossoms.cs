namespace Coppice.Solvers.Graphs.Matching;

/// <summary>
/// A matching with its nested odd cycles. Vertices are the blossoms below <c>size</c>. A larger blossom is a cycle of children
/// that starts at the one with its base; link i joins child i to the next, and the odd links are matched.
/// </summary>
internal sealed class Blossoms(int size)
{
    private readonly int[] parents = [.. Enumerable.Repeat(-1, 2 * size)];
    private readonly int[][] children = new int[2 * size][];
    private readonly Edge[][] links = new Edge[2 * size][];
    private readonly Stack<int> unused = new(Enumerable.Range(size, size));

    /// <summary>Each vertex's partner, or -1.</summary>
    public int[] Mates { get; } = [.. Enumerable.Repeat(-1, size)];

    /// <summary>The outermost blossom of each vertex.</summary>
    public int[] Top { get; } = [.. Enumerable.Range(0, size)];

    /// <summary>The one vertex of each blossom that is not matched inside it.</summary>
    public int[] Bases { get; } = [.. Enumerable.Range(0, 2 * size)];

    public int MateOf(int blossom) => Mates[Bases[blossom]];

    public List<int> Vertices(int blossom)
    {
        List<int> found = [blossom];
        for (int index = 0; index < found.Count; index++)
        {
            while (found[index] >= size)
            {
                int[] inside = children[found[index]];
                found[index] = inside[0];
                found.AddRange(inside.AsSpan(1));
            }
        }
        return found;
    }

    /// <summary>Makes one blossom of an odd cycle of outermost ones, which starts at the one with the base.</summary>
    public (int Blossom, int[] Children) Shrink(Edge[] cycle)
    {
        int blossom = unused.Pop();
        links[blossom] = cycle;
        children[blossom] = Array.ConvertAll(cycle, link => Top[link.From]);
        Bases[blossom] = Bases[children[blossom][0]];
        foreach (int child in children[blossom])
            parents[child] = blossom;
        MakeOutermost(blossom);
        return (blossom, children[blossom]);
    }

    /// <summary>Undoes <see cref="Shrink"/>, and returns the children.</summary>
    public int[] Expand(int blossom)
    {
        foreach (int child in children[blossom])
            MakeOutermost(child);
        unused.Push(blossom);
        return children[blossom];
    }

    /// <summary>
    /// The links from the child with this vertex to the base, the way round that is even. Its first link is matched.
    /// </summary>
    public Edge[] EvenWay(int blossom, int vertex)
    {
        int index = ChildIndex(blossom, vertex);
        return index % 2 == 1 ? links[blossom][index..] : [.. links[blossom][..index].Select(link => link.Reversed).Reverse()];
    }

    /// <summary>Matches an edge between two blossoms, and rematches the inside of each so that the edge's end is its base.</summary>
    public void Match(Edge edge, int fromBlossom, int toBlossom)
    {
        Rebase(fromBlossom, edge.From);
        Rebase(toBlossom, edge.To);
        Mates[edge.From] = edge.To;
        Mates[edge.To] = edge.From;
    }

    private void Rebase(int blossom, int vertex)
    {
        if (Bases[blossom] == vertex)
            return;
        var (ring, cycle) = (children[blossom], links[blossom]);
        int start = ChildIndex(blossom, vertex);
        Rebase(ring[start], vertex);
        var (first, end) = start % 2 == 1 ? (start + 1, ring.Length) : (0, start);
        for (int index = first; index < end; index += 2)
            Match(cycle[index], ring[index], ring[(index + 1) % ring.Length]);
        children[blossom] = [.. ring.AsSpan(start), .. ring.AsSpan(0, start)];
        links[blossom] = [.. cycle.AsSpan(start), .. cycle.AsSpan(0, start)];
        Bases[blossom] = vertex;
    }

    private int ChildIndex(int blossom, int vertex)
    {
        while (parents[vertex] != blossom)
            vertex = parents[vertex];
        return Array.IndexOf(children[blossom], vertex);
    }

    private void MakeOutermost(int blossom)
    {
        parents[blossom] = -1;
        foreach (int vertex in Vertices(blossom))
            Top[vertex] = blossom;
    }
}
