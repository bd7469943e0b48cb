namespace Coppice.Solvers.Graphs.Spanning;

/// <summary>A forest with a root in each tree.</summary>
/// <param name="Order">The nodes tree by tree, each tree in the order that a walk around it first meets them.</param>
/// <param name="Parents">By node; -1 for a root.</param>
internal sealed record RootedForest(int[] Order, int[] Parents)
{
    /// <summary>Roots each tree at its lowest node, except that <paramref name="root"/>'s tree comes first and is rooted there.</summary>
    /// <remarks>
    /// A node's children come in the order of their edges. A depth-first search would wait for memory at every step, so the leaves are
    /// peeled off instead, which gives each branch's size and so its place, in passes whose steps do not wait for each other.
    /// </remarks>
    public static RootedForest Of(int nodeCount, ReadOnlySpan<Edge> edges, int root = 0)
    {
        if (nodeCount == 0)
            return new RootedForest([], []);
        var branches = new Branch[nodeCount];
        foreach (var (from, to) in edges)
        {
            branches[from].Count++;
            branches[from].Parent ^= to;
            branches[to].Count++;
            branches[to].Parent ^= from;
        }
        var roots = Roots(nodeCount, edges, root);
        int[] peeled = new int[nodeCount];
        Peel(branches, roots, peeled);

        int placed = 0;
        foreach (int top in roots)
        {
            branches[top] = branches[top] with { Count = 1, Parent = -1, Place = placed };
            placed += branches[top].Below + 1;
        }
        foreach (var (from, to) in edges)
        {
            // Arithmetic, since a mispredicted branch would wait for memory too.
            int child = from + (to - from) * (branches[to].Parent == from ? 1 : 0);
            ref var parent = ref branches[from + to - child];
            branches[child].Place = parent.Count;
            parent.Count += branches[child].Below + 1;
        }
        for (int index = edges.Length - 1; index >= 0; index--)
        {
            ref var branch = ref branches[peeled[index]];
            branch.Place += branches[branch.Parent].Place;
        }

        int[] order = peeled, parents = new int[nodeCount];
        for (int node = 0; node < nodeCount; node++)
        {
            order[branches[node].Place] = node;
            parents[node] = branches[node].Parent;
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

    private static List<int> Roots(int nodeCount, ReadOnlySpan<Edge> edges, int first)
    {
        List<int> roots = [first];
        if (edges.Length == nodeCount - 1)
            return roots;
        var trees = new DisjointSets(nodeCount);
        foreach (var (from, to) in edges)
            trees.Union(from, to);
        for (int node = 0; node < nodeCount; node++)
        {
            if (trees.Union(first, node))
                roots.Add(node);
        }
        return roots;
    }

    /// <summary>Takes off leaves until only the roots are left, and lists them, so that each node comes before its parent.</summary>
    private static void Peel(Branch[] branches, List<int> roots, int[] peeled)
    {
        foreach (int root in roots)
            branches[root].Count += 2;
        int end = 0;
        for (int node = 0; node < branches.Length; node++)
        {
            peeled[end] = node;
            end += branches[node].Count == 1 ? 1 : 0;
        }
        for (int next = 0; next < end; next++)
        {
            int node = peeled[next], above = branches[node].Parent;
            ref var parent = ref branches[above];
            parent.Parent ^= node;
            parent.Below += branches[node].Below + 1;
            peeled[end] = above;
            end += --parent.Count == 1 ? 1 : 0;
        }
    }

    /// <summary>A node with all that hangs from it.</summary>
    private struct Branch
    {
        /// <summary>Its neighbours that are not yet peeled off, which ends as one. Then the nodes placed in it, itself included.</summary>
        public int Count;

        /// <summary>The exclusive or of those neighbours, which ends as its parent.</summary>
        public int Parent;

        /// <summary>How many nodes hang from it.</summary>
        public int Below;

        /// <summary>Its position in the order: first counted from its parent's, and then from the start.</summary>
        public int Place;
    }
}
