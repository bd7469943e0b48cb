namespace Coppice.Solvers.Graphs.Spanning;

/// <summary>A forest with a root in each tree.</summary>
/// <param name="Order">The nodes tree by tree, each tree in the order that a walk around it first meets them.</param>
/// <param name="Parents">By node; -1 for a root.</param>
internal sealed record RootedForest(int[] Order, int[] Parents)
{
    /// <summary>Roots each tree at its lowest node, except that <paramref name="root"/>'s tree comes first and is rooted there.</summary>
    public static RootedForest Of(int nodeCount, ReadOnlySpan<Edge> edges, int root = 0)
    {
        int[] starts = new int[nodeCount + 2], ends = new int[2 * edges.Length];
        foreach (var (from, to) in edges)
        {
            starts[from + 2]++;
            starts[to + 2]++;
        }
        for (int node = 2; node < starts.Length; node++)
            starts[node] += starts[node - 1];
        foreach (var (from, to) in edges)
        {
            ends[starts[from + 1]++] = to;
            ends[starts[to + 1]++] = from;
        }

        const int unseen = -2;
        int[] order = new int[nodeCount], parents = new int[nodeCount];
        Array.Fill(parents, unseen);
        var pending = new Stack<int>();
        for (int next = -1, placed = 0; placed < nodeCount; next++)
        {
            int start = next < 0 ? root : next;
            if (parents[start] != unseen)
                continue;
            parents[start] = -1;
            for (pending.Push(start); pending.TryPop(out int node);)
            {
                order[placed++] = node;
                for (int slot = starts[node + 1] - 1; slot >= starts[node]; slot--)
                {
                    if (ends[slot] == parents[node])
                        continue;
                    parents[ends[slot]] = node;
                    pending.Push(ends[slot]);
                }
            }
        }
        return new RootedForest(order, parents);
    }

    /// <summary>The end of one of the forest's edges that is further from the root.</summary>
    public int ChildOf(Edge edge) => Parents[edge.To] == edge.From ? edge.To : edge.From;

    /// <summary>The forest less some of its edges. Each tree that is left keeps its nodes in the order they had.</summary>
    public RootedForest Without(ReadOnlySpan<Edge> edges)
    {
        int[] parents = [.. Parents], trees = new int[Order.Length], starts = new int[Order.Length + 2], order = new int[Order.Length];
        foreach (var edge in edges)
            parents[ChildOf(edge)] = -1;
        int count = 0;
        foreach (int node in Order)
            starts[(trees[node] = parents[node] < 0 ? count++ : trees[parents[node]]) + 1]++;
        for (int tree = 0; tree < count; tree++)
            starts[tree + 1] += starts[tree];
        foreach (int node in Order)
            order[starts[trees[node]]++] = node;
        return new RootedForest(order, parents);
    }
}
