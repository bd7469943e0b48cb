using Coppice.Solvers.Named;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Named;

public class NamedAlgorithmTests
{
    private static readonly Problem EitherBound =
        new() { Algorithm = "weak", Any = true, Bounds = Samples.Bounds(("distance", 400), ("sites", 9)) };

    [Fact]
    public void Weak_runs_a_k_mst_step_for_each_weight_and_gets_the_parts_that_one_step_would()
    {
        var kinds = SameInStepsAsInOne(RandomInstances.Uniform(600), EitherBound);

        Assert.Equal(["plan", "k-mst", "k-mst", "join", "k-mst", "k-mst", "join"], kinds);
    }

    [Fact]
    public void Different_bounds_runs_ranges_of_k_and_gets_the_parts_that_one_step_would()
    {
        var problem = new Problem { Algorithm = "different-bounds", Fleet = [new FleetEntry(400, 50), new FleetEntry(200, 400)] };

        Assert.Contains("k-range", SameInStepsAsInOne(RandomInstances.Uniform(2100), problem));
    }

    [Fact]
    public void A_small_input_is_one_step() => Assert.Equal(["plan"], SameInStepsAsInOne(RandomInstances.Uniform(60), EitherBound));

    [Fact]
    public void Weak_lets_each_part_choose_its_bound()
    {
        double[] distance = [0, 1, 2, 52, 102, 152], duration = [0, 50, 100, 150, 151, 152];
        var instance =
            Samples.Matrices(6, ("distance", (a, b) => distance[a] - distance[b]), ("duration", (a, b) => duration[a] - duration[b]));

        var result = Solve(instance, EitherBound with { Bounds = Samples.Bounds(("distance", 10), ("duration", 10)) });

        Assert.Equal([0, 1, 2], result.Parts[0].Sites.Order());
        Assert.Equal(2, result.Parts[0].Weights["distance"]);
    }

    [Fact]
    public void K_tours_gives_each_arm_of_a_cross_its_own_tour()
    {
        var cross = Instance.FromPoints([(0, 0), (10, 0), (0, 10), (-10, 0), (0, -10)]);

        var result = Solve(cross, new Problem { Algorithm = "k-tours", Shape = Shape.Tour, Depot = "1", Parts = 4 });

        Assert.Equal((Status.Optimal, 20, 2.25), (result.Status, result.MaxWeight, result.Guarantee));
    }

    [Theory]
    [InlineData(Shape.Tree)]
    [InlineData(Shape.Path)]
    public void Min_max_gives_each_cluster_its_own_part(Shape shape)
    {
        var result =
            Solve(Samples.Line(0, 1, 2, 100, 101, 200, 203), new Problem { Algorithm = "min-max", Shape = shape, Parts = 3 });

        Assert.Equal((Status.Optimal, 3, 4), (result.Status, result.MaxWeight, result.Guarantee));
    }

    [Theory]
    [InlineData("exact", 17, "exact takes at most 16 sites, or 10 with several weights, not 17")]
    [InlineData("weak", 4001, "weak takes at most 4,000 sites, not 4,001")]
    [InlineData("strong-christofides", 4001, "strong-christofides takes at most 4,000 sites, not 4,001")]
    [InlineData("k-tours", 5, "k-tours needs the shape tour, a depot and a number of parts")]
    [InlineData("different-bounds", 5, "different-bounds needs a fleet")]
    [InlineData("min-max", 5, "min-max needs a number of parts")]
    public void A_problem_that_does_not_suit_is_refused_with_the_algorithms_that_take_it(
        string algorithm, int sites, string objection)
    {
        var problem = new Problem { Algorithm = algorithm, Bounds = RandomInstances.Bound(100) };

        string message = Assert.Throws<InputException>(() => Running.Solve.Prepare(RandomInstances.Uniform(sites), problem)).Message;

        Assert.StartsWith($"{objection}; for this problem use auto, path-min-k, strong", message);
    }

    [Theory]
    [InlineData("strong")]
    [InlineData("strong-christofides")]
    [InlineData("weak")]
    [InlineData("general")]
    public void A_named_algorithm_stops_when_asked(string algorithm) => Assert.Throws<OperationCanceledException>(() => Solver.Solve(
        RandomInstances.Uniform(100), new Problem { Algorithm = algorithm, Bounds = RandomInstances.Bound(100) }, 1, null,
            new(canceled: true)));

    [Fact]
    public void Named_algorithms_stay_within_their_guarantee_of_a_known_cover_on_larger_inputs() => Run(300, random =>
    {
        var instance = SmallProblems.Instance(random, random.Next(20, 120));
        var problem = new Problem { Shape = (Shape)random.Next(2), Bounds = RandomInstances.Bound(random.Next(200)) };
        string[] names =
            ["path-min-k", "strong", "strong-christofides", "weak", .. problem.Shape == Shape.Tree ? ["general"] : (string[])[]];
        var results = Array.ConvertAll(names, name => Solve(instance, problem with { Algorithm = name }));

        int best = results.Min(result => result.Count);
        Assert.All(
            results, result => Assert.InRange(best, Math.Max(result.LowerBound, result.Count / result.Guarantee ?? 0), result.Count));
    });

    /// <summary>Returns the kinds of the steps that ran.</summary>
    private static List<string> SameInStepsAsInOne(Instance instance, Problem problem)
    {
        var model = Running.Solve.Prepare(instance, problem);
        List<string> kinds = [];
        var result = LocalRunner.Run(new StepContext(model), (step, context) =>
        {
            kinds.Add(step.Kind);
            return Running.Solve.Run(step, context);
        });

        var built = ((NamedAlgorithm)Catalogue.For(model)).Build(model, 1, Stop)!;
        Assert.Equal(built.Parts.Select(part => part.Sites.ToArray()), result.Parts.Select(part => part.Sites.ToArray()));
        Assert.Equal(built.Guarantee, result.Guarantee);
        return kinds;
    }
}
