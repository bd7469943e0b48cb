namespace Coppice.Solvers.Graphs;

/// <summary>The strongly connected components of a directed graph, by Kosaraju's two passes.</summary>
internal static class StrongComponents
{
    /// <summary>By node: a number that it shares with exactly those nodes that it can both reach and be reached from.</summary>
    /// <param name="leaves">Whether an arc may be taken from this one of its two ends.</param>
    public static int[] Of(Incidence arcs, Func<int, int, bool> leaves)
    {
        int[] components = new int[arcs.NodeCount], finished = FinishingOrder(arcs, leaves);
        Array.Fill(components, -1);
        Stack<int> pending = [];
        for (int index = finished.Length - 1; index >= 0; index--)
        {
            int root = finished[index];
            if (components[root] >= 0)
                continue;
            components[root] = root;
            for (pending.Push(root); pending.TryPop(out int node);)
            {
                foreach (long entry in arcs.At(node))
                {
                    int other = Incidence.OtherEnd(entry);
                    if (components[other] >= 0 || !leaves(Incidence.Arc(entry), other))
                        continue;
                    components[other] = root;
                    pending.Push(other);
                }
            }
        }
        return components;
    }

    /// <summary>The nodes in the order that depth-first searches leave them for good.</summary>
    private static int[] FinishingOrder(Incidence arcs, Func<int, int, bool> leaves)
    {
        int[] order = new int[arcs.NodeCount], tried = new int[arcs.NodeCount];
        bool[] seen = new bool[arcs.NodeCount];
        Stack<int> path = [];
        for (int root = 0, count = 0; root < order.Length; root++)
        {
            if (seen[root])
                continue;
            seen[root] = true;
            for (path.Push(root); path.TryPeek(out int node);)
            {
                if (tried[node] == arcs.At(node).Length)
                {
                    order[count++] = path.Pop();
                    continue;
                }
                long entry = arcs.At(node)[tried[node]++];
                int other = Incidence.OtherEnd(entry);
                if (seen[other] || !leaves(Incidence.Arc(entry), node))
                    continue;
                seen[other] = true;
                path.Push(other);
            }
        }
        return order;
    }
}
