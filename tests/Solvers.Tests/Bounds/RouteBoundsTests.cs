using Coppice.Solvers.Bounds;
using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Bounds.Walks;
using Coppice.Solvers.Exact;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Bounds;

/// <summary>The bounds from walks, from the outer sites and from the radial split, each on its own.</summary>
public class RouteBoundsTests
{
    private const double Unknown = double.PositiveInfinity;

    [Theory]
    [InlineData("walks")]
    [InlineData("outer")]
    [InlineData("radial")]
    public void Each_is_held_to_the_optimum_and_often_beats_the_quick_bound(string name)
    {
        ITightBound argument = name == "walks" ? new RouteCoverBound() : name == "outer" ? new OuterRoutesBound() : new RadialBound();
        int raised = 0;
        Run(700, random =>
        {
            var model = Routes(random, random.Next(5, 11));
            var quick = new QuickBounds(model, 1);

            // The radial bound leaves most problems this small to the walks, but must hold for them too.
            var suited = name == "radial" && model.HasDepot ? quick.Model : argument.WorksOn(quick);
            if (suited?.IsWithin(argument.Supports) != true || !double.IsFinite(quick.Main.HeaviestAlone))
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

    /// <summary>With two depots or any other option, and however much of each edge is free.</summary>
    [Fact]
    public void The_radial_travel_and_the_tree_of_the_rest_weigh_no_more_than_any_cover()
    {
        int tried = 0;
        Run(900, random =>
        {
            var model = SmallProblems.Any(random, random.Next(4, 9));
            var quick = new QuickBounds(model, 1);
            if (!model.HasDepot || !quick.Model.IsWithin(new RadialBound().Supports) || !double.IsFinite(quick.Main.HeaviestAlone))
                return;
            var best = ExactCover.Solve(model, Stop, shortest: true);
            if (!best.HasCover)
                return;
            var split = new RadialSplit(quick.Main, 30 * random.NextDouble() * random.Next(3), Stop);
            var (travel, routes) = split.Radial(quick.LimitsOf(quick.Main, best.MaxWeight), quick.Packing);

            AtMost(routes, best.Count, "the routes");
            AtMost(travel + split.RestTree + quick.Main.SumAtSites, best.Parts.Sum(part => part.Weights[model.Main.Name]) + 1e-9, "the total");
            AtMost(new RadialBound().Prove(quick, 0, Unknown, 0.01, Stop), OptimumInAnyReading(model) + 1e-9, "the bound");
            tried++;
        });
        Assert.InRange(tried, 100, 900);
    }

    /// <summary>Six towns far from the depot and from each other. One spanning tree would cross each gap only once.</summary>
    [Fact]
    public void Every_tour_pays_for_the_gaps_between_towns()
    {
        var random = new Random(1);
        var towns = Instance.FromPoints(Enumerable.Range(0, 600).Select(site =>
            site == 0 ? (0, 0) : (300 * (1 + site % 3) + 100 * random.NextDouble(), 300 * (site % 2) + 100 * random.NextDouble())));
        var problem = new Problem { Shape = Shape.Tour, Depot = "1", Parts = 4 };
        var quick = new QuickBounds(Model.Of(towns, problem), 1);
        double Proved(ITightBound argument) => argument.Prove(quick, 0, Unknown, 0.05, Stop);

        Assert.InRange(Proved(new RadialBound()), 1.05 * Proved(new OuterRoutesBound()), Solve(towns, problem with { Iterations = 2000 }).MaxWeight);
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
