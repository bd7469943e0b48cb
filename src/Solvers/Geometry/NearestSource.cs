namespace Coppice.Solvers.Geometry;

/// <summary>Finds each point's nearest among a chosen few, such as the depots, in a k-d tree of those.</summary>
internal static class NearestSource
{
    /// <summary>Up to so many sources, trying each is as quick.</summary>
    public const int FewSources = 16;

    /// <summary>By point.</summary>
    public static int[] OfEach(Space space, int[] sources) => space.Norm switch
    {
        NormKind.Manhattan => OfEach<SumNorm>(space, sources),
        NormKind.Maximum => OfEach<MaximumNorm>(space, sources),
        _ => OfEach<SquaredSpaceNorm>(space, sources),
    };

    private static int[] OfEach<TNorm>(Space space, int[] sources)
        where TNorm : struct, INorm
    {
        var tree = new KdTree(space, threads: 1, sources);
        int[] nearest = new int[space.X.Length];
        for (int index = 0; index < nearest.Length; index++)
        {
            var best = (Gap: double.PositiveInfinity, Source: 0);
            Visit<TNorm>(tree, 1, new KdTree.Point(space.X[index], space.Y[index], space.Z?[index] ?? 0, index), ref best);
            nearest[index] = sources[best.Source];
        }
        return nearest;
    }

    private static void Visit<TNorm>(KdTree tree, int node, in KdTree.Point point, ref (double Gap, int Source) best)
        where TNorm : struct, INorm
    {
        if (node >= tree.FirstLeaf)
        {
            foreach (ref readonly var source in tree.Points.AsSpan(tree.Nodes[node].Start..tree.Nodes[node].End))
            {
                if (KdTree.Gap<TNorm>(point, source) is var gap && gap < best.Gap)
                    best = (gap, source.Index);
            }
            return;
        }
        double left = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node]), right = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node + 1]);
        int nearer = left <= right ? 2 * node : 2 * node + 1;
        if (double.MinNative(left, right) < best.Gap)
            Visit<TNorm>(tree, nearer, point, ref best);
        if (double.MaxNative(left, right) < best.Gap)
            Visit<TNorm>(tree, nearer ^ 1, point, ref best);
    }
}
