using Coppice.Solvers.Bounds;
using Coppice.Solvers.Bounds.Lagrangian;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Bounds;

/// <summary>That each argument adds something. That none overshoots is for the property tests.</summary>
public class LowerBoundsTests
{
    [Fact]
    public void It_is_never_below_the_least_k_whose_forest_weighs_k_bounds() => Run(400, random =>
    {
        var model = Model.Of(SmallProblems.Instance(random, random.Next(1, 200)), Bounded(random.Next(150)));
        double[] lengths = MinimumForest.Of(model.Main, 1).Lengths;
        int size = model.SiteCount;

        int plain = Enumerable.Range(size - lengths.Length, size)
            .First(k => lengths[..(size - k)].Sum() <= k * model.Main.Bound * Tolerance.Generous);

        Assert.InRange(LowerBounds.Quick(model, 1), plain, size);
    });

    /// <summary>With one threshold the outliers' spare capacity would be lent to the dense line, and 11 parts would pass.</summary>
    [Fact]
    public void A_sparse_region_does_not_lend_capacity_to_a_dense_one()
    {
        var line = Enumerable.Range(0, 100).Select(x => (x * 1.0, 0.0))
            .Concat(Enumerable.Range(1, 10).Select(step => (99 + step * 9.0, 0.0)));

        Assert.Equal(15, Quick(Instance.FromPoints(line), Bounded(9)));
    }

    /// <summary>Each town is 1.2 parts long, and the gaps are 0.7. Shared out freely, the ten would need only 12 parts.</summary>
    [Fact]
    public void A_town_needs_whole_parts_and_each_pays_for_the_gap_round_it()
    {
        var towns = Samples.Line([.. Enumerable.Range(0, 130).Select(site => site / 13 * 19.0 + site % 13)]);

        Assert.InRange(Quick(towns, Bounded(10)), 15, Solve(towns, Bounded(10) with { Iterations = 2000 }).Count);
    }

    /// <summary>The multipliers are random, so that many sites are in debt; and the sites lie in clusters, so that rounding counts.</summary>
    [Fact]
    public void Whole_parts_are_no_more_than_the_optimum_under_any_multipliers()
    {
        int tight = 0;
        Run(600, random =>
        {
            int size = random.Next(4, 11);
            var points = Instance.FromPoints(Enumerable.Range(0, size).Select(_ => (random.Next(3) * 20.0 + random.Next(12), random.Next(12) * 1.0)));
            var model = Model.Of(points, Bounded(random.Next(3, 30)) with { Shape = random.Next(3) == 0 ? Shape.Tour : Shape.Path });
            int scale = random.Next(4) * random.Next(8), least = model.Shape == Shape.Tour ? -1 : 0;
            double[] multipliers = [.. model.Sites.Select(_ => scale * Math.Pow(least + (1 - least) * random.NextDouble(), 3))];
            var relaxation = new ClusterRelaxation(model, model.Main, model.Sites, new BoundTarget.Count(new(model.Main.Bound), 1, size));
            var forest = PenalisedForest.Of(model.Main, model.Sites, mayLeave: false).OverAllEdges(multipliers);
            double bound = relaxation.Evaluate(forest, multipliers, new double[size], proves: true), optimum = Optimum(model);

            AtMost(bound, optimum, "the bound");
            tight += bound == optimum && scale > 0 ? 1 : 0;
        });
        Assert.InRange(tight, 100, 600);
    }

    /// <summary>Both loads sum to less than four vans. No two 6s share a van, and no 5 fits beside a 7.</summary>
    [Theory]
    [InlineData(new[] { 6.0, 6, 6, 6, 6 })]
    [InlineData(new[] { 7.0, 7, 7, 5, 5, 5 })]
    public void Loads_that_cannot_share_a_van_need_more_than_their_sum_says(double[] demands) => Assert.Equal(
        5, Quick(Samples.Line(demands).WithColumn("demand", demands), new Problem { Capacities = Samples.Bounds(("demand", 10)) }));

    [Fact]
    public void A_tour_pays_for_coming_back() => Assert.Equal(
        (1, 2), (Quick(Samples.Line(0, 4, 8), Bounded(10)), Quick(Samples.Line(0, 4, 8), Bounded(10) with { Shape = Shape.Tour })));

    [Fact]
    public void Every_part_pays_for_its_way_from_the_depot()
    {
        var farField =
            Instance.FromPoints(Enumerable.Range(0, 100).Select(site => (100.0 + site % 10, site / 10 * 1.0)).Prepend((0, 0)));

        Assert.InRange(Quick(farField, Bounded(220) with { Shape = Shape.Tour, Depot = "1" }), 5, 100);
    }

    [Fact]
    public void Service_the_fleet_and_a_cap_on_sites_all_count()
    {
        var line = Samples.Line([.. Enumerable.Range(0, 20).Select(site => site * 1.0)]);

        Assert.Equal(7, Quick(line, Bounded(20) with { Service = new Dictionary<string, Service> { [""] = Service.Of(6) } }));
        Assert.Equal(6, Quick(line, new Problem { Fleet = [new FleetEntry(9), new FleetEntry(1, 19)] }));
        Assert.Equal(4, Quick(line, new Problem { Bounds = Samples.Bounds(("distance", 100), ("sites", 6)) }));
        Assert.Equal(2, Quick(line, new Problem { Any = true, Bounds = Samples.Bounds(("distance", 9), ("sites", 6)) }));
    }

    [Fact]
    public void Penalties_prove_that_a_path_cannot_branch()
    {
        var model = Model.Of(Samples.Star(leaves: 12, arm: 5), Bounded(30) with { Shape = Shape.Path });

        Assert.Equal((2, 3), (LowerBounds.Quick(model, 1), Tight(model)));
    }

    [Fact]
    public void Sites_of_which_no_two_fit_together_each_need_a_part()
    {
        var model = Model.Of(Samples.Star(leaves: 8, arm: 9), Bounded(10));

        Assert.Equal((5, 8), (LowerBounds.Quick(model, 1), Tight(model)));
    }

    [Theory]
    [InlineData(Shape.Path, null)]
    [InlineData(Shape.Tour, null)]
    [InlineData(Shape.Tour, "1")]
    public void The_tight_bound_gains_on_scattered_points_and_repeats(Shape shape, string? depot)
    {
        var model = Model.Of(RandomInstances.Uniform(300), new Problem { Shape = shape, Depot = depot, Parts = 3 });

        Assert.InRange(Tight(model) / LowerBounds.Quick(model, 1), 1.05, 1.3);
        Assert.Equal(Tight(model), Tight(model));
        Assert.Equal(
            LowerBounds.Quick(model, 1), LowerBounds.Tight(model, double.PositiveInfinity, 1, new CancellationToken(canceled: true)));
    }

    [Fact]
    public void Many_short_rounded_steps_may_be_shorter_than_one_long_one()
    {
        double[] x = [.. Enumerable.Range(0, 2000).Select(site => site * 1.4)];
        var line = new PointInstance(TextColumn.Numbered(x.Length), Metric.Rounded, x, new double[x.Length]);
        var model = Model.Of(line, Bounded(1999) with { Shape = Shape.Path, Depot = "1" });

        Assert.Null(Feasibility.Impossible(model, 1));
        Assert.Equal(1, Tight(model));
    }

    [Fact]
    public void The_triangle_test_finds_a_single_detour_anywhere_in_a_matrix() => Run(200, random =>
    {
        int size = random.Next(3, 40), far = random.Next(1, size), near = random.Next(far);
        bool Holds(double length) => TriangleInequality.AllowsShortcuts(
            Model.Of(Samples.Matrices(size, ("distance", (a, b) => (a, b) == (far, near) ? length : 1)), Bounded(1)).Main);

        Assert.Equal((true, false), (Holds(2), Holds(2.001)));
    });

    private static Problem Bounded(double bound) => new() { Bounds = RandomInstances.Bound(bound) };

    private static double Quick(Instance instance, Problem problem) => LowerBounds.Quick(Model.Of(instance, problem), 1);

    private static double Tight(Model model) => LowerBounds.Tight(model, double.PositiveInfinity, 0.2, Stop);
}
