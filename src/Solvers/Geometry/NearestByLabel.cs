namespace Coppice.Solvers.Geometry;

/// <summary>
/// Finds the closest pair of points between one labelled group and each other group near it. A box of the k-d tree whose points share
/// a label is searched only if it can beat that label's best pair, so two dense clusters cost far less than all their pairs.
/// </summary>
internal sealed class NearestByLabel
{
    private readonly Space space;
    private readonly KdTree tree;
    private readonly int[] labels;

    /// <summary>By node of the tree: the range of its points' labels.</summary>
    private readonly (int Least, int Most)[] ranges;

    /// <summary>By label: the closest pair so far.</summary>
    private readonly (double Gap, Edge Pair)[] closest;

    private readonly List<int> found = [];
    private int own;
    private double widestGap;

    /// <param name="tree">Of all the points.</param>
    /// <param name="labels">By point: a number below <paramref name="labelCount"/>.</param>
    public NearestByLabel(Space space, KdTree tree, int[] labels, int labelCount)
    {
        this.space = space;
        this.tree = tree;
        this.labels = labels;
        closest = new (double, Edge)[labelCount];
        Array.Fill(closest, (double.PositiveInfinity, default));
        ranges = new (int, int)[tree.Nodes.Length];
        for (int node = ranges.Length - 1; node >= tree.FirstLeaf; node--)
        {
            ranges[node] = (int.MaxValue, -1);
            foreach (var point in tree.Points.AsSpan(tree.Nodes[node].Start..tree.Nodes[node].End))
                ranges[node] = (Math.Min(ranges[node].Least, labels[point.Index]), Math.Max(ranges[node].Most, labels[point.Index]));
        }
        for (int node = tree.FirstLeaf - 1; node >= 1; node--)
        {
            var (left, right) = (ranges[2 * node], ranges[2 * node + 1]);
            ranges[node] = (Math.Min(left.Least, right.Least), Math.Max(left.Most, right.Most));
        }
    }

    /// <summary>For each higher label with a point within the radius of the group, the closest pair, from the group's point.</summary>
    /// <param name="group">All the points of one label.</param>
    public List<Edge> From(ReadOnlySpan<int> group, double radius, CancellationToken stop)
    {
        own = labels[group[0]];
        foreach (int member in group)
        {
            stop.ThrowIfCancellationRequested();
            var point = new KdTree.Point(space.X[member], space.Y[member], space.Z?[member] ?? 0, member);
            if (space.Norm == NormKind.Manhattan)
                Search<SumNorm>(point, radius);
            else if (space.Norm == NormKind.Maximum)
                Search<MaximumNorm>(point, radius);
            else
                Search<SquaredSpaceNorm>(point, radius);
        }
        var pairs = found.ConvertAll(label => closest[label].Pair);
        foreach (int label in found)
            closest[label].Gap = double.PositiveInfinity;
        found.Clear();
        return pairs;
    }

    private void Search<TNorm>(in KdTree.Point point, double radius)
        where TNorm : struct, INorm
    {
        widestGap = TNorm.Of(radius, 0, 0);
        Visit<TNorm>(1, 0, point);
    }

    private void Visit<TNorm>(int node, double gap, in KdTree.Point point)
        where TNorm : struct, INorm
    {
        var (least, most) = ranges[node];
        if (gap > widestGap || most <= own || (least == most && gap >= closest[most].Gap))
            return;
        if (node < tree.FirstLeaf)
        {
            double left = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node]), right = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node + 1]);
            int nearer = left <= right ? 2 * node : 2 * node + 1;
            Visit<TNorm>(nearer, double.MinNative(left, right), point);
            Visit<TNorm>(nearer ^ 1, double.MaxNative(left, right), point);
            return;
        }
        foreach (ref readonly var other in tree.Points.AsSpan(tree.Nodes[node].Start..tree.Nodes[node].End))
        {
            double apart = KdTree.Gap<TNorm>(point, other);
            int label = labels[other.Index];
            if (apart > widestGap || label <= own || apart >= closest[label].Gap)
                continue;
            if (double.IsInfinity(closest[label].Gap))
                found.Add(label);
            closest[label] = (apart, new Edge(point.Index, other.Index));
        }
    }
}
