namespace Coppice.Solvers.Geometry;

/// <summary>The searches on a k-d tree, compiled for a space's norm.</summary>
internal abstract class PointSearch
{
    public static PointSearch For(Space space) => space.Norm switch
    {
        NormKind.Manhattan => new In<SumNorm>(),
        NormKind.Maximum => new In<MaximumNorm>(),
        _ => space.Z is null ? new In<SquaredPlaneNorm>() : new In<SquaredSpaceNorm>(),
    };

    /// <inheritdoc cref="NearestPoints{TNorm}.OfAll(KdTree, int, int)"/>
    public abstract int[] Nearest(KdTree tree, int count, int threads);

    /// <summary>A minimum spanning tree, between the points' <see cref="KdTree.Point.Index"/>.</summary>
    public abstract Edge[] Span(KdTree tree, int threads);

    private sealed class In<TNorm> : PointSearch
        where TNorm : struct, INorm
    {
        public override int[] Nearest(KdTree tree, int count, int threads) => NearestPoints<TNorm>.OfAll(tree, count, threads);

        public override Edge[] Span(KdTree tree, int threads) => new Boruvka<TNorm>(tree, threads).Span();
    }
}
