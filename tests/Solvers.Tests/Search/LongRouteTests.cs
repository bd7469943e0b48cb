using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Search;

/// <summary>Chains, levelling and recombination, by what they achieve.</summary>
public class LongRouteTests
{
    /// <summary>The shortest tour of a grid with an even side takes only its unit edges.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData("1")]
    public void One_tour_of_a_shuffled_grid_is_the_shortest(string? depot)
    {
        var points = Enumerable.Range(0, 900).Select(index => (index % 30 * 1.0, index / 30 * 1.0)).ToArray();
        new Random(1).Shuffle(points);

        var result = Solve(Instance.FromPoints(points), new Problem { Shape = Shape.Tour, Depot = depot, Parts = 1, Iterations = 30_000 });

        Assert.Equal(900, result.TotalWeight, 1e-6);
    }

    [Theory]
    [InlineData(Shape.Tour, "1", 1.14)]
    [InlineData(Shape.Path, null, 1.045)]
    public void A_few_long_routes_come_out_even_and_near_the_lower_bound(Shape shape, string? depot, double ratio)
    {
        var result = Solve(RandomInstances.Uniform(1200), new Problem { Shape = shape, Depot = depot, Parts = 4, Iterations = 60_000 });

        AtMost(result.MaxWeight, 1.004 * result.TotalWeight / 4, "the longest route");
        AtMost(result.MaxWeight, ratio * result.LowerBound, "the longest route");
    }

    [Fact]
    public void Long_routes_keep_to_a_capacity_while_they_are_evened_out()
    {
        var instance = RandomInstances.Uniform(400);
        var problem = new Problem { Shape = Shape.Tour, Depot = "1", Parts = 4 };
        var loaded = instance.WithColumn("load", [.. Enumerable.Range(0, 400).Select(site => site == 0 ? 0.0 : 1 + site % 3)]);
        var limited = problem with { Capacities = Samples.Bounds(("load", 204)), Iterations = 30_000 };

        AtMost(Solve(loaded, limited).MaxWeight, 1.04 * Solve(instance, problem with { Iterations = 30_000 }).MaxWeight, "the longest tour");
    }

    /// <summary>Each parent has a detour where the other has none, and the two are far apart.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData("1")]
    public void Recombination_takes_the_better_piece_of_each_parent(string? depot)
    {
        const int sites = 60;
        var circle = Instance.FromPoints(Enumerable.Range(0, sites).Select(site => Math.SinCos(Math.Tau * site / sites)));
        var model = Model.Of(circle, new Problem { Shape = Shape.Tour, Depot = depot, Parts = 1 });
        List<Part> Swapping(int at)
        {
            int[] order = [.. model.Sites];
            (order[at], order[at + 2]) = (order[at + 2], order[at]);
            return [Part.Through(order, closed: true, depot is null ? Part.NoDepot : 0)];
        }
        var (one, other) = (Swapping(10), Swapping(40));

        var child = Recombination.Of(model, new SearchState(one, 0, null, 0), one, [other], new PhaseBudget(1e6, timed: false, Stop));

        Assert.Equal(2 * sites * Math.Sin(Math.PI / sites), model.Main.Of(Assert.Single(child)), 1e-9);
    }
}
