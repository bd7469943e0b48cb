using Coppice.Solvers.Bounds;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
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
        Run(2000, random => guaranteed += Compare(SmallProblems.For(algorithm, random, random.Next(1, 9))).Guarantee is null ? 0 : 1);
        Assert.InRange(guaranteed, 600, 2000);
    }

    /// <summary>With so few iterations, the larger of these are searched and the smaller solved exactly.</summary>
    [Fact]
    public void Auto_is_valid_above_its_lower_bound_and_within_its_guarantee_for_every_combination_of_options() => Run(600, random =>
    {
        var model = SmallProblems.Any(random, random.Next(1, 11));
        Compare(model with { Problem = model.Problem with { Iterations = 20 } });
    });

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

    /// <summary>The solver verifies every cover that it returns.</summary>
    private static Result Compare(Model model)
    {
        var result = Solve(model);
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
