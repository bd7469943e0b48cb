using Coppice.Solvers.Exact;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Exact;

public class ExactCoverTests
{
    [Fact]
    public void It_equals_plain_enumeration_for_every_combination_of_options() => Run(2500, random =>
    {
        var model = SmallProblems.Any(random, random.Next(1, 6));
        double expected = new Enumeration(model).Optimum(), found = Optimum(model);
        AtMost(found, expected, "the exact solver");
        AtMost(expected, found, "the enumeration");
    });

    [Theory]
    [InlineData(Shape.Tree, 2)]
    [InlineData(Shape.Path, 3)]
    public void Trees_may_share_a_hub_and_paths_may_not(Shape shape, int count)
    {
        var result = Solve(
            Samples.Star(leaves: 6, arm: 5), new Problem { Algorithm = "exact", Shape = shape, Bounds = RandomInstances.Bound(15) });

        Assert.Equal((Status.Optimal, count, count, 1), (result.Status, result.Count, result.LowerBound, result.Guarantee));
    }

    [Fact]
    public void Among_the_fewest_parts_it_takes_the_least_total_weight()
    {
        var result = Solve(Samples.Line(0, 1, 2, 9, 10), new Problem { Algorithm = "exact", Bounds = RandomInstances.Bound(9) });

        Assert.Equal([2, 1], result.Parts.Select(part => part.Weights["distance"]));
    }

    [Theory]
    [InlineData(Shape.Tree, 3)]
    [InlineData(Shape.Path, 3)]
    [InlineData(Shape.Tour, 6)]
    public void It_takes_sixteen_sites(Shape shape, double heaviest)
    {
        var line = Samples.Line([.. Enumerable.Range(0, 16).Select(site => site * 7.0 % 16)]);

        Assert.Equal(heaviest, Solve(line, new Problem { Algorithm = "exact", Shape = shape, Parts = 4 }).MaxWeight);
    }

    [Fact]
    public void A_network_of_free_edges_does_not_send_it_wandering()
    {
        var clique = from a in Enumerable.Range(0, 14) from b in Enumerable.Range(0, a) select ($"{a}", $"{b}", new double[] { 0 });
        var network = Instance.FromNetwork(["distance"], clique.Append(("3", "x", [1])).Append(("7", "y", [1])));

        Assert.Equal(4, Solve(network, new Problem { Algorithm = "exact", Shape = Shape.Tour, Parts = 1 }).MaxWeight);
    }

    [Fact]
    public void It_stops_when_asked()
    {
        var model = Model.Of(RandomInstances.Uniform(12), new Problem { Parts = 3 });

        Assert.Throws<OperationCanceledException>(() => ExactCover.Solve(model, new CancellationToken(canceled: true)));
    }
}
