using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Tests.Forests;

public class MinimumForestTests
{
    [Fact]
    public void Every_kind_of_instance_gets_the_lengths_of_a_naive_spanning_forest()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 600; trial++)
        {
            var weight = MainWeight(RandomInstances.Any(random, random.Next(1, trial % 10 == 0 ? 400 : 40)));
            AssertMinimum(MinimumForest.Of(weight, threads: 1), weight.Of);
        }
    }

    [Fact]
    public void Several_weights_are_spanned_by_the_largest_share_of_a_bound()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++)
        {
            var instance = trial % 2 == 0 ? RandomInstances.Matrices(random, 25) : RandomInstances.Network(random, 25);
            var bounds = new Dictionary<string, Quantity> { ["distance"] = 16, ["toll"] = random.Next(3) * 8 };
            var weights = Model.Of(instance, new Problem { Bounds = bounds }).Weights;
            AssertMinimum(MinimumForest.OfShares(weights, threads: 1), (a, b) => weights.Max(w => w.Of(a, b) == 0 ? 0 : w.Of(a, b) / w.Bound));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Points_get_the_same_tree_on_any_number_of_threads(int seed)
    {
        Forest Span(int threads) => MinimumForest.Of(MainWeight(RandomInstances.Points(new Random(seed), 30_000, Metric.Plane)), threads);

        Assert.Equal(Span(1).Edges, Span(3).Edges);
    }

    private static Weight MainWeight(Instance instance) => Model.Of(instance, new Problem { Parts = 1 }).Main;

    private static void AssertMinimum(Forest forest, Func<int, int, double> length)
    {
        int[] labels = [.. Enumerable.Range(0, forest.NodeCount)];
        List<double> expected = [];
        var pairs = from a in labels from b in Enumerable.Range(0, a) where double.IsFinite(length(a, b)) orderby length(a, b) select (a, b);
        foreach (var (a, b) in pairs.ToList().Where(pair => labels[pair.a] != labels[pair.b]))
        {
            labels.AsSpan().Replace(labels[a], labels[b]);
            expected.Add(length(a, b));
        }

        var sets = new DisjointSets(forest.NodeCount);
        Assert.All(forest.Edges, edge => Assert.True(sets.Union(edge.From, edge.To)));
        Assert.Equal(forest.Lengths, forest.Edges.Select(edge => length(edge.From, edge.To)));
        Assert.Equal(expected, forest.Lengths, (a, b) => Math.Abs(a - b) < 1e-9);
    }
}
