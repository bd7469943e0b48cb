namespace Coppice.Solvers.Graphs.Spanning;

/// <summary>A forest with a root in each tree.</summary>
/// <param name="Order">The sites tree by tree, each tree in the order that a walk around it first meets them.</param>
/// <param name="Parents">By site; -1 for a root.</param>
internal sealed record RootedForest(int[] Order, int[] Parents)
{
    /// <summary>Roots each tree at its lowest site, except that <paramref name="root"/>'s tree comes first and is rooted there.</summary>
    public static RootedForest Of(int siteCount, ReadOnlySpan<Edge> edges, int root = 0)
    {
        int[] starts = new int[siteCount + 2], ends = new int[2 * edges.Length];
        foreach (var (from, to) in edges)
        {
            starts[from + 2]++;
            starts[to + 2]++;
        }
        for (int site = 2; site < starts.Length; site++)
            starts[site] += starts[site - 1];
        foreach (var (from, to) in edges)
        {
            ends[starts[from + 1]++] = to;
            ends[starts[to + 1]++] = from;
        }

        const int unseen = -2;
        int[] order = new int[siteCount], parents = new int[siteCount];
        Array.Fill(parents, unseen);
        var pending = new Stack<int>();
        for (int next = -1, placed = 0; placed < siteCount; next++)
        {
            int start = next < 0 ? root : next;
            if (parents[start] != unseen)
                continue;
            parents[start] = -1;
            for (pending.Push(start); pending.TryPop(out int site);)
            {
                order[placed++] = site;
                for (int slot = starts[site + 1] - 1; slot >= starts[site]; slot--)
                {
                    if (ends[slot] == parents[site])
                        continue;
                    parents[ends[slot]] = site;
                    pending.Push(ends[slot]);
                }
            }
        }
        return new RootedForest(order, parents);
    }

    /// <summary>The end of one of the forest's edges that is further from the root.</summary>
    public int ChildOf(Edge edge) => Parents[edge.To] == edge.From ? edge.To : edge.From;

    /// <summary>The forest less some of its edges. Each tree that is left keeps its sites in the order they had.</summary>
    public RootedForest Without(ReadOnlySpan<Edge> edges)
    {
        int[] parents = [.. Parents], trees = new int[Order.Length], starts = new int[Order.Length + 2], order = new int[Order.Length];
        foreach (var edge in edges)
            parents[ChildOf(edge)] = -1;
        int count = 0;
        foreach (int site in Order)
            starts[(trees[site] = parents[site] < 0 ? count++ : trees[parents[site]]) + 1]++;
        for (int tree = 0; tree < count; tree++)
            starts[tree + 1] += starts[tree];
        foreach (int site in Order)
            order[starts[trees[site]]++] = site;
        return new RootedForest(order, parents);
    }
}
