using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Tests.Graphs;

public sealed class EdgeSortTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(100)]
    [InlineData(int.MaxValue)]
    public void Equal_edges_end_in_the_order_that_the_runtimes_sort_gives_them(int distinct)
    {
        var random = new Random(distinct);
        foreach (int count in (int[])[.. Enumerable.Range(0, 300), 5_000, 140_000])
        {
            double[] lengths = [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(distinct))], expectedLengths = [.. lengths];
            Edge[] edges = [.. Enumerable.Range(0, count).Select(index => new Edge(index, 0))], expectedEdges = [.. edges];
            Array.Sort(expectedLengths, expectedEdges);

            new EdgeSort(lengths, edges).Run(threads: 3);

            Assert.True(lengths.AsSpan().SequenceEqual(expectedLengths) && edges.AsSpan().SequenceEqual(expectedEdges), $"{count} edges");
        }
    }

    [Fact]
    public void Lengths_that_rise_and_then_fall_are_sorted_although_their_pivots_are_poor()
    {
        double[] lengths = [.. Enumerable.Range(0, 20_000).Select(index => (double)Math.Min(index, 20_000 - index))];
        Edge[] edges = [.. lengths.Select(length => new Edge((int)length, 0))];
        double[] expected = [.. lengths.Order()];

        new EdgeSort(lengths, edges).Run();

        Assert.True(lengths.SequenceEqual(expected) && edges.Select(edge => (double)edge.From).SequenceEqual(expected));
    }
}
