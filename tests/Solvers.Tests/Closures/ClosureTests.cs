using Coppice.Solvers.Closures;
using Coppice.Solvers.Exact;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Tests.Closures;

/// <summary>Networks on which only some nodes are sites. The optimum comes from the exact solver on the network itself.</summary>
public class ClosureTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void On_the_closure_every_algorithm_gives_a_valid_cover_with_a_true_bound_and_guarantee()
    {
        int guaranteed = 0, proved = 0;
        for (int seed = 0; seed < 700; seed++)
        {
            var model = Small(new Random(seed));
            var best = ExactCover.Solve(model, Token);
            foreach (var algorithm in Catalogue.All.Select(algorithm => new OnClosure(algorithm)))
            {
                var asked = model with { Problem = model.Problem with { Algorithm = algorithm.Name } };
                if (Suitability.Objection(algorithm, asked) is not null)
                    continue;
                var result = LocalRunner.Run(new StepContext(asked), algorithm.Run);
                string about = $"Seed {seed}, {algorithm.Name}";
                Assert.False(best.HasCover && (result.Status == Status.Infeasible || result.LowerBound > best.Achieved + 1e-6), about);
                if (!result.HasCover)
                    continue;
                Assert.Empty(CoverCheck.Of(asked, result));
                Assert.False(algorithm.Name != "guttmann-beck" && result.Achieved > result.Guarantee * best.Achieved + 1e-6, about);
                guaranteed += result.Guarantee > 1 ? 1 : 0;
                if (algorithm.Name != "exact" || asked is not { Deciding.Length: 1, OverstatesTravel: false, ChoosesArcs: false })
                    continue;
                Assert.True(result.Status == Status.Optimal, about);
                proved++;
            }
        }
        Assert.InRange(guaranteed, 100, int.MaxValue);
        Assert.InRange(proved, 200, int.MaxValue);
    }

    [Fact]
    public void A_tree_forks_at_junctions_that_are_no_sites()
    {
        // Forty stars in a row. Each has three sites at 3 from its hub, so a tree costs 9 for them, and links between sites would cost 12.
        var arcs = Enumerable.Range(0, 40).SelectMany(star => Enumerable.Range(0, 3)
            .Select(leaf => ($"hub{star}", $"leaf{star}-{leaf}", new[] { 3.0 }))
            .Concat(Enumerable.Range(0, 4)
                .Select(at => (at == 0 ? $"hub{star}" : $"{star}/{at}", at == 3 ? $"hub{star + 1}" : $"{star}/{at + 1}", new[] { 1.0 }))));
        var instance = Instance.FromNetwork(["distance"], arcs);
        var problem =
            new Problem { Visit = [.. instance.Ids.Where(id => id[0] == 'l')], Bounds = RandomInstances.Bound(10 * 9 + 9 * 4), Iterations = 3000 };
        Assert.Equal(4, Solver.Solve(instance, problem, threads: 1, cancellationToken: Token).Count);
    }

    [Theory]
    [InlineData(Shape.Tour, true)]
    [InlineData(Shape.Path, false)]
    [InlineData(Shape.Tree, false)]
    public void Too_many_sites_for_a_matrix_are_covered_by_links_between_near_ones(Shape shape, bool directed)
    {
        var random = new Random(1);
        var instance = Grid(random, 80, 80, weights: 2, oneWay: directed ? 0.3 : 0);
        var problem = new Problem
        {
            Shape = shape,
            Directed = directed,
            Depot = "3240",
            Visit = [.. instance.Ids.Where(_ => random.Next(3) == 0)],
            Bounds = new Dictionary<string, Quantity> { ["distance"] = 900, ["toll"] = 900 },
            Iterations = 100,
        };
        var model = Model.Of(instance, problem);
        Assert.IsType<NetworkInstance>(SiteClosure.Of(model, Catalogue.All[0], threads: 1, Token).Model.Instance);

        var result = Solver.Solve(instance, problem, threads: 1, cancellationToken: Token);
        Assert.Empty(Verifier.Check(instance, problem, result));
        Assert.InRange(result.Count, result.LowerBound, 4 * result.LowerBound);
    }

    [Theory]
    [InlineData("dock", null, "--visit names 'dock', which the input does not have")]
    [InlineData("0", null, "No node but a depot is chosen")]
    [InlineData("1", "wanted", "There is no column 'wanted' for --required")]
    public void A_mistake_in_choosing_nodes_gets_a_clear_line(string visit, string? required, string words) => Assert.StartsWith(
        words,
        Assert.Throws<InputException>(() => Model.Of(
            Grid(new Random(1), 2, 2, 1, 0), new Problem { Depot = "0", Parts = 1, Visit = [visit], Required = required })).Message,
        StringComparison.Ordinal);

    /// <summary>With small whole weights, so that paths often tie.</summary>
    private static Instance Grid(Random random, int width, int height, int weights, double oneWay)
    {
        List<(string, string, double[])> arcs = [];
        for (int node = 0; node < width * height; node++)
        {
            foreach (int next in new[] { node % width + 1 < width ? node + 1 : -1, node + width }.Where(next => next >= 0 && next < width * height))
            {
                double[] values = [.. Enumerable.Range(0, weights).Select(_ => (double)random.Next(5))];
                arcs.Add(($"{node}", $"{next}", values));
                arcs.Add(($"{next}", $"{node}", random.NextDouble() < oneWay ? [.. values.Select(value => value + 3)] : values));
            }
        }
        return Instance.FromNetwork(((string[])["distance", "toll"])[..weights], arcs);
    }

    private static Model Small(Random random)
    {
        var instance = Grid(random, 3, 3, random.Next(1, 3), random.Next(4) == 0 ? 0.4 : 0);
        var shape = (Shape)random.Next(3);
        string[] nodes = [.. instance.Ids.OrderBy(_ => random.Next())];
        Dictionary<string, Quantity> bounds =
            instance.Weights.Where(_ => random.Next(3) > 0).ToDictionary(name => name, _ => (Quantity)random.Next(3, 16));
        bool hasParts = bounds.Count == 0 || random.Next(4) == 0;
        return Model.Of(instance, new Problem
        {
            Shape = shape,
            Visit = nodes[..random.Next(2, 6)],
            Depot = random.Next(2) == 0 ? nodes[^1] : null,
            Bounds = bounds,
            Parts = hasParts ? random.Next(1, 4) : null,
            Minimise = hasParts && random.Next(3) == 0 ? Objective.Total : null,
            Directed = shape != Shape.Tree && random.Next(2) == 0,
            Iterations = 20,
        });
    }
}
