using Coppice.Solvers.Geometry;

namespace Coppice.Solvers.Tests.Forests;

public sealed class PointSearchTests
{
    /// <param name="side">Coordinates are whole numbers below this, so a small one makes many ties.</param>
    [Theory]
    [InlineData(1, 9)]
    [InlineData(4, 9)]
    [InlineData(700, 3)]
    [InlineData(700, 30)]
    [InlineData(700, 1_000_000)]
    public void Vector_instructions_give_the_same_lists_of_nearest_points_as_the_plain_search(int count, int side)
    {
        var (plane, space) = (new KdTree(Points(count, side, hasZ: false), threads: 1), new KdTree(Points(count, side, hasZ: true), threads: 1));

        AssertSame<SquaredPlaneNorm>(plane);
        AssertSame<SquaredSpaceNorm>(space);
        AssertSame<SumNorm>(plane);
        AssertSame<MaximumNorm>(space);

        static void AssertSame<TNorm>(KdTree tree)
            where TNorm : struct, INorm
        {
            foreach (int listed in (int[])[1, 5, 20])
                Assert.Equal(NearestPoints<TNorm>.OfAll(tree, listed, 1, byPackets: false), NearestPoints<TNorm>.OfAll(tree, listed, 1, true));
        }
    }

    [Theory]
    [InlineData(150)]
    [InlineData(1_000_000)]
    public void A_large_spanning_tree_is_the_same_on_any_number_of_threads(int side)
    {
        var space = Points(35_000, side, hasZ: false);

        Assert.True(Span(threads: 1).AsSpan().SequenceEqual(Span(threads: 3)));

        Edge[] Span(int threads) => PointSearch.For(space).Span(new KdTree(space, threads), threads);
    }

    private static Space Points(int count, int side, bool hasZ)
    {
        var random = new Random(count + side);
        return new Space(Axis(), Axis(), hasZ ? Axis() : null);

        double[] Axis() => [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(side))];
    }
}
