using Coppice.Solvers.Bounds;
using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Bounds.Walks;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Bounds;

/// <summary>The bounds from walks and from the outer sites, each on its own.</summary>
public class RouteBoundsTests
{
    private const double Unknown = double.PositiveInfinity;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_is_held_to_the_optimum_and_often_beats_the_quick_bound(bool walks)
    {
        ITightBound argument = walks ? new RouteCoverBound() : new OuterRoutesBound();
        int raised = 0;
        Run(700, random =>
        {
            var model = Routes(random, random.Next(5, 11));
            var quick = new QuickBounds(model, 1);
            if (argument.WorksOn(quick)?.IsWithin(argument.Supports) != true || !double.IsFinite(quick.Main.HeaviestAlone))
                return;
            double known = quick.OnObjective(), bound = argument.Prove(quick, known, Unknown, 1, Stop);
            AtMost(bound, OptimumInAnyReading(model), "the bound");
            raised += bound > known ? 1 : 0;
        });
        Assert.InRange(raised, 10, 700);
    }

    /// <summary>The proof must not lean on the ascent, on keeping every site, or on the grid.</summary>
    [Fact]
    public void Any_prizes_on_any_sites_prove_no_more_than_the_optimum()
    {
        int proved = 0;
        Run(500, random =>
        {
            var model = Routes(random, random.Next(4, 10));
            var quick = new QuickBounds(model, 1);
            double optimum = OptimumInAnyReading(model);
            double limit = model.Objective == Objective.Heaviest ? 1.2 * optimum : quick.LimitsOf(quick.Profiles[^1]).Largest;
            if (!double.IsFinite(optimum + limit) || (model.Objective == Objective.Total && !model.HasDepot))
                return;
            var all = WalkSites.Of(quick.Main, quick.Profiles[^1].Weight, limit, Stop);
            var sites = all.Only(all.Spaced(limit / random.Next(4, 40)), Stop);
            double spacing = sites.LeastUses().Min();
            if (spacing <= limit / 200)
                return;
            double[] prizes = [.. sites.Nodes.Select(_ => random.Next(60) * random.NextDouble())];
            var proof = new PrizeProof(sites, new WalkStates(sites, Stop), spacing / random.Next(9, 100), prizes, Stop);
            AtMost(model.Objective.Of((int)proof.Count(), proof.Heaviest(model.MaxParts, Stop), proof.Total(1)), optimum, "the bound");
            proved++;
        });
        Assert.InRange(proved, 120, 500);
    }

    [Fact]
    public void With_a_capacity_the_total_is_proved_to_within_a_few_percent()
    {
        var instance = RandomInstances.Uniform(100)
            .WithColumn("demand", [.. Enumerable.Range(0, 100).Select(site => site == 0 ? 0.0 : 1 + site % 3)]);
        var problem = new Problem { Shape = Shape.Tour, Depot = "1", Capacities = Samples.Bounds(("demand", 16)), Minimise = Objective.Total };
        double total = Solve(instance, problem with { Iterations = 5000 }).TotalWeight;

        Assert.InRange(total / LowerBounds.Tight(Model.Of(instance, problem), Unknown, 0.3, Stop), 1, 1.07);
    }

    [Fact]
    public void More_effort_goes_on_from_where_the_last_left_off()
    {
        var model = Model.Of(RandomInstances.Uniform(1000), new Problem { Shape = Shape.Tour, Depot = "1", Parts = 1 });
        var memory = new BoundMemory();
        double first = LowerBounds.Tight(model, Unknown, 0.02, Stop, memory);

        Assert.True(LowerBounds.Tight(model, Unknown, 0.02, Stop, memory) > first);
    }

    private static Model Routes(Random random, int sites)
    {
        var instance = (random.Next(3) == 0 ? RandomInstances.Points(random, sites, Metric.Rounded) : SmallProblems.Instance(random, sites))
            .WithColumn("load", [.. Enumerable.Range(0, sites).Select(site => site == 0 ? 0.0 : random.Next(6))]);
        var problem = new Problem { Shape = random.Next(2) == 0 ? Shape.Tour : Shape.Path, Depot = random.Next(4) > 0 ? instance.Ids[0] : null };
        return Model.Of(instance, random.Next(3) switch
        {
            0 => problem with { Parts = random.Next(2, 4) },
            1 => problem with { Bounds = RandomInstances.Bound(random.Next(20, 200)) },
            _ => problem with { Capacities = Samples.Bounds(("load", random.Next(5, 12))), Minimise = Objective.Total, Parts = sites },
        });
    }
}
