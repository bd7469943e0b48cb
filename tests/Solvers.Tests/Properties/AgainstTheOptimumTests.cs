using Coppice.Solvers.Bounds;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Properties;

public class AgainstTheOptimumTests
{
    [Theory]
    [InlineData("path-min-k")]
    [InlineData("strong")]
    [InlineData("strong-christofides")]
    [InlineData("weak")]
    [InlineData("different-bounds")]
    [InlineData("general")]
    [InlineData("min-max")]
    [InlineData("k-tours")]
    public void A_named_algorithm_is_valid_above_its_lower_bound_and_within_its_guarantee(string algorithm)
    {
        int guaranteed = 0;
        Run(2000, random =>
        {
            var model = SmallProblems.For(algorithm, random, random.Next(1, 9));
            guaranteed += Compare(model, Solve(model)).Guarantee is null ? 0 : 1;
        });
        Assert.InRange(guaranteed, 600, 2000);
    }

    /// <summary>
    /// What weak promises of a round: it covers at least one l-th of the sites left, with at most 8 times the optimum's paths or 12 times
    /// its trees. On a few sites that allows a part for each, so these have 60 to 90, in a few tight rows that are each one part.
    /// </summary>
    [Theory]
    [InlineData(Shape.Path, 8)]
    [InlineData(Shape.Tree, 12)]
    public void Weak_halves_the_sites_in_each_round_with_few_parts(Shape shape, int ratio) => Run(40, random =>
    {
        int rows = random.Next(1, 3), size = random.Next(60, 91);
        int[] order = [.. Enumerable.Range(0, size).OrderBy(_ => random.Next())];

        // Each row is short in one of the two weights, and far from the other row and long in the other weight.
        double Weigh(int weight, int a, int b) => a % rows != b % rows || a % rows != weight ? 1000 : Math.Abs(order[a] - order[b]);
        var instance = Samples.Matrices(size, ("distance", (a, b) => Weigh(0, a, b)), ("toll", (a, b) => Weigh(1, a, b)));
        var result = Solve(instance,
            new Problem { Algorithm = "weak", Shape = shape, Any = true, Bounds = Samples.Bounds(("distance", size), ("toll", size)) });

        double rounds = result.Guarantee!.Value / ratio;
        Assert.InRange(rounds, 1, Math.Log2(size) + 1);
        Assert.InRange(result.Count, rows, rounds * rows + rows);
    });

    /// <summary>`auto` would hand these to `exact`, so its rounds are run on their own.</summary>
    [Fact]
    public void The_search_is_valid_above_its_lower_bound_and_within_its_guarantee_for_every_combination_of_options()
    {
        int searched = 0;
        Run(600, random =>
        {
            var model = SmallProblems.Any(random, random.Next(1, 10));
            model = model with { Problem = model.Problem with { Iterations = 20 } };
            var result = Feasibility.Check(model, 1) ?? Running.LocalRunner.Run(new StepContext(model), (step, context) =>
                step.Kind == Step.PlanKind ? new RoundPlanner(model, context).Begin(0) : new Auto().Run(step, context));
            Assert.Empty(result.HasCover ? CoverCheck.Of(model, result) : []);
            searched += Compare(model, result).Iterations > 0 ? 1 : 0;
        });
        Assert.InRange(searched, 300, 600);
    }

    [Fact]
    public void Lower_bounds_and_reasons_hold_for_every_combination_of_options()
    {
        int tightened = 0, explained = 0;
        Run(8000, random =>
        {
            var model = SmallProblems.Any(random, random.Next(1, 9));
            double optimum = OptimumInAnyReading(model), quick = LowerBounds.Quick(model, 1),
                tight = LowerBounds.Tight(model, double.PositiveInfinity, 1, Stop);
            AtMost(quick, tight, "the quick bound");
            AtMost(tight, optimum, "the tight bound");
            bool impossible = Feasibility.Impossible(model, 1) is not null || Feasibility.NoCover(model, tight).Status == Status.Infeasible;
            Assert.False(impossible && double.IsFinite(optimum));
            (tightened, explained) = (tightened + (tight > quick ? 1 : 0), explained + (impossible ? 1 : 0));
        });
        Assert.InRange(tightened, 500, 8000);
        Assert.InRange(explained, 500, 8000);
    }

    [Fact]
    public void Lower_bounds_hold_on_a_dozen_sites() => Run(250, random =>
    {
        var instance = SmallProblems.Instance(random, 12);
        var problem = new Problem { Shape = (Shape)random.Next(3), Depot = random.Next(2) == 0 ? instance.Ids[0] : null };
        var model = Model.Of(instance, random.Next(2) == 0
            ? problem with { Parts = random.Next(1, 4) }
            : problem with { Bounds = RandomInstances.Bound(random.Next(20, 160)) });
        AtMost(LowerBounds.Tight(model, double.PositiveInfinity, 1, Stop), Optimum(model), "the tight bound");
    });

    private static Result Compare(Model model, Result result)
    {
        double optimum = OptimumInAnyReading(model);
        AtMost(result.LowerBound, optimum, "the lower bound");
        AtMost(optimum, Achieved(result), "the optimum");
        if (result.Guarantee is { } ratio)
            AtMost(Achieved(result), ratio * optimum, "the cover against its guarantee");
        Assert.False(result.Status == Status.Infeasible && double.IsFinite(optimum), result.Reason);
        Assert.Equal(result.HasCover, result.Reason is null);
        return result;
    }
}
