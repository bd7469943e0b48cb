namespace Coppice.Solvers.Geometry;

/// <summary>Lists a k-d tree's points by their distance from a group of other points, doing only the work for those that are read.</summary>
internal static class NearestFirst
{
    /// <summary>The <see cref="KdTree.Point.Index"/> of each point within the radius of some member of the group.</summary>
    public static IEnumerable<int> From(Space space, KdTree tree, IEnumerable<int> group, double radius)
    {
        KdTree.Point[] members = [.. group.Select(member => new KdTree.Point(space.X[member], space.Y[member], space.Z?[member] ?? 0, member))];
        return space.Norm switch
        {
            NormKind.Manhattan => From<SumNorm>(tree, members, radius),
            NormKind.Maximum => From<MaximumNorm>(tree, members, radius),
            _ => From<SquaredSpaceNorm>(tree, members, radius),
        };
    }

    private static IEnumerable<int> From<TNorm>(KdTree tree, KdTree.Point[] members, double radius)
        where TNorm : struct, INorm
    {
        // An entry is a node of the tree, or the complement of a point's place.
        var queue = new PriorityQueue<int, double>([(1, 0)]);
        while (queue.TryDequeue(out int entry, out double gap) && gap <= TNorm.Of(radius, 0, 0))
        {
            if (entry < 0)
            {
                yield return tree.Points[~entry].Index;
            }
            else if (entry < tree.FirstLeaf)
            {
                queue.Enqueue(2 * entry, Gap<TNorm>(members, tree.Nodes[2 * entry]));
                queue.Enqueue(2 * entry + 1, Gap<TNorm>(members, tree.Nodes[2 * entry + 1]));
            }
            else
            {
                for (int place = tree.Nodes[entry].Start; place < tree.Nodes[entry].End; place++)
                    queue.Enqueue(~place, Gap<TNorm>(members, tree.Points[place]));
            }
        }
    }

    private static double Gap<TNorm>(KdTree.Point[] members, in KdTree.Node node)
        where TNorm : struct, INorm
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly var member in members.AsSpan())
            least = double.MinNative(least, KdTree.Gap<TNorm>(member, node));
        return least;
    }

    private static double Gap<TNorm>(KdTree.Point[] members, in KdTree.Point point)
        where TNorm : struct, INorm
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly var member in members.AsSpan())
            least = double.MinNative(least, KdTree.Gap<TNorm>(member, point));
        return least;
    }
}
