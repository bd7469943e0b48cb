using System.Runtime.CompilerServices;
using Coppice.Solvers.Graphs;

namespace Coppice.Solvers.Geometry;

/// <summary>
/// Boruvka's exact minimum spanning tree on a k-d tree. In each round every component but the largest takes a shortest
/// edge out of it. Most such edges are in the lists of nearest points; the tree is searched only from points whose list
/// lies within their own component and ends too soon to rule them out. Equal edges may close a cycle, and leaving out any
/// one of them is right. One thread does all the searching for a component, so the tree is the same on any number of threads.
/// </summary>
internal sealed class Boruvka<TNorm>
    where TNorm : struct, INorm
{
    private const int Listed = 5;
    private const int Mixed = -1;

    private readonly KdTree tree;
    private readonly KdTree.Point[] points;
    private readonly int threads;
    private readonly int[] nearest;

    /// <summary>By place: how many of its list are in its own component.</summary>
    private readonly byte[] used;

    /// <summary>By place: no point of another component is nearer than this.</summary>
    private readonly double[] clearance;

    /// <summary>By place: its component, numbered from zero.</summary>
    private readonly int[] components;

    /// <summary>By node: the component of all its points, or <see cref="Mixed"/>.</summary>
    private readonly int[] nodeComponents;

    /// <summary>By component: its shortest edge out, so far.</summary>
    private readonly Exit[] exits;

    /// <summary>By component: how many points it has.</summary>
    private readonly int[] sizes;

    /// <summary>The component that takes no edge in this round, or -1.</summary>
    private int largest = -1;

    public Boruvka(KdTree tree, int threads)
    {
        this.tree = tree;
        points = tree.Points;
        this.threads = points.Length < 10_000 ? 1 : threads;
        nearest = NearestPoints<TNorm>.OfAll(tree, Listed, this.threads);
        used = new byte[points.Length];
        clearance = GC.AllocateUninitializedArray<double>(points.Length);
        components = GC.AllocateUninitializedArray<int>(points.Length);
        sizes = GC.AllocateUninitializedArray<int>(points.Length);
        for (int place = 0; place < points.Length; place++)
        {
            components[place] = place;
            sizes[place] = 1;
        }
        nodeComponents = new int[tree.Nodes.Length];
        exits = GC.AllocateUninitializedArray<Exit>(points.Length);
    }

    public Edge[] Span()
    {
        var edges = new Edge[points.Length - 1];
        for (int count = points.Length; count > 1;)
        {
            LabelNodes();
            int[] firsts = Shares(count);
            Threading.For(threads, threads, share =>
            {
                TakeListedExits(firsts[share], firsts[share + 1]);
                SearchForExits(firsts[share], firsts[share + 1]);
            });

            var merged = new DisjointSets(count);
            int taken = points.Length - count;
            for (int component = 0; component < count; component++)
            {
                var (_, from, to) = exits[component];
                if (component != largest && merged.Union(component, components[to]))
                    edges[taken++] = new Edge(points[from].Index, points[to].Index);
            }
            count = Renumber(merged, count);
        }
        return edges;
    }

    /// <summary>Each thread's first component, for about as many points each; and then the count. Near numbers lie near in memory.</summary>
    private int[] Shares(int count)
    {
        int[] firsts = new int[threads + 1];
        long all = points.Length - (largest < 0 ? 0 : sizes[largest]), before = 0;
        for (int share = 1, component = 0; share < threads; firsts[share++] = component)
        {
            for (; before < all * share / threads; component++)
                before += component == largest ? 0 : sizes[component];
        }
        firsts[threads] = count;
        return firsts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NeedsExit(int component, int first, int end) => (uint)(component - first) < (uint)(end - first) && component != largest;

    private void TakeListedExits(int first, int end)
    {
        foreach (ref var exit in exits.AsSpan(first..end))
            exit = new Exit(double.PositiveInfinity, -1, -1);
        for (int place = 0; place < points.Length; place++)
        {
            int component = components[place], other = -1;
            if (!NeedsExit(component, first, end) || used[place] == Listed)
                continue;
            int at = used[place];
            // A list cut short by too few points holds them all, so it has an exit before its end.
            while (at < Listed && components[other = nearest[place * Listed + at]] == component)
                at++;
            used[place] = (byte)at;
            double gap = clearance[place] = KdTree.Gap<TNorm>(points[place], points[other]);
            if (at < Listed && gap < exits[component].Gap)
                exits[component] = new Exit(gap, place, other);
        }
    }

    private void LabelNodes()
    {
        Threading.ForRanges(tree.FirstLeaf, threads, (start, end) =>
        {
            for (int node = tree.FirstLeaf + start; node < tree.FirstLeaf + end; node++)
            {
                var own = components.AsSpan(tree.Nodes[node].Start..tree.Nodes[node].End);
                nodeComponents[node] = own.ContainsAnyExcept(own[0]) ? Mixed : own[0];
            }
        });
        for (int node = tree.FirstLeaf - 1; node >= 1; node--)
            nodeComponents[node] = nodeComponents[2 * node] == nodeComponents[2 * node + 1] ? nodeComponents[2 * node] : Mixed;
    }

    private void SearchForExits(int first, int end)
    {
        for (int place = 0, leaf = tree.FirstLeaf; place < points.Length; place++)
        {
            int component = components[place];
            if (!NeedsExit(component, first, end) || clearance[place] >= exits[component].Gap)
                continue;
            while (tree.Nodes[leaf].End <= place)
                leaf++;
            clearance[place] = Search(leaf, place, ref exits[component]);
        }
    }

    /// <summary>Searches the lowest node above a point that holds all that is near enough to it.</summary>
    /// <returns>The point's new clearance.</returns>
    private double Search(int leaf, int place, ref Exit exit)
    {
        int top = leaf, component = components[place];
        while (top > 1 && nodeComponents[top / 2] == component)
            top /= 2;
        double margin;
        while ((margin = tree.Margin<TNorm>(points[place], top)) < exit.Gap)
            top /= 2;
        return nodeComponents[top] == component ? margin : double.MinNative(margin, Visit(top, place, component, ref exit));
    }

    /// <returns>No point of the node that is in another component is nearer than this.</returns>
    private double Visit(int node, int place, int component, ref Exit exit)
    {
        ref readonly var point = ref points[place];
        if (node >= tree.FirstLeaf)
        {
            double least = double.PositiveInfinity;
            for (int other = tree.Nodes[node].Start, end = tree.Nodes[node].End; other < end; other++)
            {
                double gap = KdTree.Gap<TNorm>(point, points[other]) + InfiniteIf(components[other] == component);
                least = double.MinNative(least, gap);
                if (gap < exit.Gap)
                    exit = new Exit(gap, place, other);
            }
            return least;
        }

        double left = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node]) + InfiniteIf(nodeComponents[2 * node] == component);
        double right = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node + 1]) + InfiniteIf(nodeComponents[2 * node + 1] == component);
        int nearer = 2 * node + (left > right ? 1 : 0);
        double near = double.MinNative(left, right), far = double.MaxNative(left, right);
        if (near < exit.Gap)
            near = Visit(nearer, place, component, ref exit);
        if (far < exit.Gap)
            far = Visit(nearer ^ 1, place, component, ref exit);
        return double.MinNative(near, far);
    }

    /// <summary>Else zero. It has no branch, which would often be mispredicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double InfiniteIf(bool condition) =>
        BitConverter.Int64BitsToDouble((condition ? 1 : 0) * BitConverter.DoubleToInt64Bits(double.PositiveInfinity));

    /// <returns>How many components are left.</returns>
    private int Renumber(DisjointSets merged, int count)
    {
        int[] numbers = new int[count];
        int next = 0;
        for (int component = 0; component < count; component++)
        {
            numbers[component] = next;
            next += merged.Find(component) == component ? 1 : 0;
        }
        for (int component = 0; component < count; component++)
            numbers[component] = numbers[merged.Find(component)];
        Array.Clear(sizes, 0, next);
        foreach (ref int component in components.AsSpan())
            sizes[component = numbers[component]]++;
        largest = 0;
        for (int component = 1; component < next; component++)
            largest = sizes[component] > sizes[largest] ? component : largest;
        return next;
    }

    private readonly record struct Exit(double Gap, int From, int To);
}
