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

    public Boruvka(KdTree tree, int threads)
    {
        this.tree = tree;
        points = tree.Points;
        this.threads = points.Length < 10_000 ? 1 : threads;
        nearest = NearestPoints<TNorm>.OfAll(tree, Listed, this.threads);
        used = new byte[points.Length];
        clearance = new double[points.Length];
        components = [.. Enumerable.Range(0, points.Length)];
        nodeComponents = new int[tree.Nodes.Length];
        exits = new Exit[points.Length];
    }

    public Edge[] Span()
    {
        var edges = new Edge[points.Length - 1];
        for (int count = points.Length, largest = -1; count > 1;)
        {
            exits.AsSpan(0, count).Fill(new Exit(double.PositiveInfinity, -1, -1));
            TakeListedExits();
            LabelNodes();
            Threading.For(threads, threads, share => SearchForExits(share, largest));

            var merged = new DisjointSets(count);
            int taken = points.Length - count;
            for (int component = 0; component < count; component++)
            {
                var (_, from, to) = exits[component];
                if (component != largest && merged.Union(component, components[to]))
                    edges[taken++] = new Edge(points[from].Index, points[to].Index);
            }
            (count, largest) = Renumber(merged, count);
        }
        return edges;
    }

    private void TakeListedExits()
    {
        for (int place = 0; place < points.Length; place++)
        {
            int at = used[place], component = components[place], other = -1;
            if (at == Listed)
                continue;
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
        for (int node = tree.Nodes.Length - 1; node >= tree.FirstLeaf; node--)
        {
            var own = components.AsSpan(tree.Nodes[node].Start..tree.Nodes[node].End);
            nodeComponents[node] = own.ContainsAnyExcept(own[0]) ? Mixed : own[0];
        }
        for (int node = tree.FirstLeaf - 1; node >= 1; node--)
            nodeComponents[node] = nodeComponents[2 * node] == nodeComponents[2 * node + 1] ? nodeComponents[2 * node] : Mixed;
    }

    private void SearchForExits(int share, int largest)
    {
        for (int leaf = tree.FirstLeaf; leaf < tree.Nodes.Length; leaf++)
        {
            for (int place = tree.Nodes[leaf].Start; place < tree.Nodes[leaf].End; place++)
            {
                int component = components[place];
                if (component == largest || clearance[place] >= exits[component].Gap || component % threads != share)
                    continue;
                var exit = exits[component];
                Visit(1, place, component, ref exit);
                clearance[place] = exit.Gap;
                if (exit.From == place)
                    exits[component] = exit;
            }
        }
    }

    private void Visit(int node, int place, int component, ref Exit exit)
    {
        ref readonly var point = ref points[place];
        if (node >= tree.FirstLeaf)
        {
            for (int other = tree.Nodes[node].Start, end = tree.Nodes[node].End; other < end; other++)
            {
                double gap = KdTree.Gap<TNorm>(point, points[other]);
                if (gap < exit.Gap && components[other] != component)
                    exit = new Exit(gap, place, other);
            }
            return;
        }

        double left = nodeComponents[2 * node] == component ? double.PositiveInfinity : KdTree.Gap<TNorm>(point, tree.Nodes[2 * node]);
        double right = nodeComponents[2 * node + 1] == component ? double.PositiveInfinity : KdTree.Gap<TNorm>(point, tree.Nodes[2 * node + 1]);
        int nearer = left <= right ? 2 * node : 2 * node + 1;
        if (double.MinNative(left, right) < exit.Gap)
            Visit(nearer, place, component, ref exit);
        if (double.MaxNative(left, right) < exit.Gap)
            Visit(nearer ^ 1, place, component, ref exit);
    }

    private (int Count, int Largest) Renumber(DisjointSets merged, int count)
    {
        int[] numbers = new int[count];
        int next = 0;
        for (int component = 0; component < count; component++)
            numbers[component] = merged.Find(component) == component ? next++ : -1;
        for (int component = 0; component < count; component++)
            numbers[component] = numbers[merged.Find(component)];
        int[] sizes = new int[next];
        foreach (ref int component in components.AsSpan())
            sizes[component = numbers[component]]++;
        return (next, Array.IndexOf(sizes, sizes.Max()));
    }

    private readonly record struct Exit(double Gap, int From, int To);
}
