using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Geometry;

/// <summary>The searches on a k-d tree, in the norm that suits an instance's metric.</summary>
internal abstract class PointSearch
{
    public static PointSearch For(PointInstance instance) => instance.Metric switch
    {
        Metric.Manhattan => new In<SumNorm>(),
        Metric.Maximum => new In<MaximumNorm>(),
        _ => instance.Space.Z is null ? new In<SquaredPlaneNorm>() : new In<SquaredSpaceNorm>(),
    };

    /// <inheritdoc cref="NearestPoints{TNorm}.OfAll"/>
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
