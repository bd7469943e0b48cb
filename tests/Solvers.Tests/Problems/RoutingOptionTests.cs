using Coppice.Solvers.Instances;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Problems;

/// <summary>Capacities, depots, directions, parallel arcs and skipping, on cases that can be worked out on paper.</summary>
public class RoutingOptionTests
{
    private static readonly Instance Street =
        Samples.Line(0, 3, 4, 16, 17, 20).WithColumn("demand", [0, 6, 6, 4, 4, 0]).WithColumn("vans", [2, 0, 0, 0, 0, 0]);
    private static readonly Problem Vans = new() { Shape = Shape.Tour, Depots = ["a", "f"], Capacities = Samples.Bounds(("demand", 10)) };

    /// <summary>Going round one way costs 1 a step, and the other way 10.</summary>
    private static readonly Instance Ring = Instance.FromMatrices(
        new Dictionary<string, double[,]> { ["distance"] = new double[,] { { 0, 1, 10 }, { 10, 0, 1 }, { 1, 10, 0 } } });

    private static readonly Instance TollOrDetour = Instance.FromNetwork(["length", "toll"], [("a", "b", [1, 9]), ("a", "b", [2, 0])]);

    [Fact]
    public void The_least_total_may_take_more_parts_than_the_fewest()
    {
        Result fewest = Solve(Street, Vans), shortest = Solve(Street, Vans with { Minimise = Objective.Total });

        Assert.Equal((Status.Optimal, 2, 2.0, 64.0), (fewest.Status, fewest.Count, fewest.LowerBound, fewest.TotalWeight));
        Assert.Equal((Status.Optimal, 3, 22.0, 22.0), (shortest.Status, shortest.Count, shortest.LowerBound, shortest.TotalWeight));
        Assert.Equal([0, 0, 5], shortest.Parts.Select(part => part.Depot));
    }

    [Fact]
    public void A_depot_has_no_more_parts_than_its_column_allows() => Assert.Equal(
        [0, 0], Solve(Street, Vans with { Minimise = Objective.Total, PerDepot = DepotLimit.FromColumn("vans") }).Parts.Select(part => part.Depot));

    [Fact]
    public void Too_few_vans_at_the_depots_is_proved_and_said() => Assert.Equal(
        "The sites need at least 3 parts within demand=8, which is 1 more than the 2 that --per-depot allows.",
        Solve(Street, Vans with { Capacities = Samples.Bounds(("demand", 8)), PerDepot = DepotLimit.Of(1) }).Reason);

    [Fact]
    public void A_capacity_holds_where_any_one_bound_is_enough() =>
        Assert.Equal(2, Solve(Street, Vans with { Any = true, Bounds = Samples.Bounds(("distance", 1000), ("sites", 9)) }).Count);

    [Fact]
    public void A_column_as_the_main_weight_is_evened_out()
    {
        var result = Solve(Street, new Problem { Shape = Shape.Tour, Depots = ["a", "f"], Parts = 2, Weight = "demand" });

        Assert.Equal((Status.Optimal, 10.0, 20.0), (result.Status, result.MaxWeight, result.TotalWeight));
        Assert.Equal(64, result.Parts.Sum(part => part.Weights["distance"]));
    }

    [Fact]
    public void A_site_above_the_capacity_is_named_or_skipped()
    {
        var small = Vans with { Capacities = Samples.Bounds(("demand", 5)) };
        var skipping = Solve(Street, small with { SkipUnreachable = true });

        Assert.Equal(
            "Site 'b' is out of reach: its demand is 6, and the capacity is 5. So is 'c'. --skip-unreachable covers the rest.",
            Solve(Street, small).Reason);
        Assert.Equal([new(1, "Its demand is 6, and the capacity is 5."), new(2, "Its demand is 6, and the capacity is 5.")], skipping.Skipped);
        Assert.Equal((Status.Optimal, 2), (skipping.Status, skipping.Count));
    }

    [Fact]
    public void Skipping_every_site_is_no_plan() =>
        Assert.Equal(Status.Infeasible, Solve(Street, Vans with { Capacities = Samples.Bounds(("demand", 1)), SkipUnreachable = true }).Status);

    [Fact]
    public void A_skipped_junction_may_still_be_passed()
    {
        var road = Instance.FromNetwork(["distance"], [("yard", "heavy", [1]), ("heavy", "light", [1])]).WithColumn("demand", [0, 99, 1]);
        var result = Solve(road, Vans with { Depots = ["yard"], SkipUnreachable = true, Minimise = Objective.Total });

        Assert.Equal((Status.Optimal, 4.0), (result.Status, result.TotalWeight));
    }

    [Fact]
    public void A_one_way_street_that_leads_nowhere_is_skipped_for_tours()
    {
        var streets = Instance.FromNetwork(["distance"], [("a", "b", [1]), ("b", "a", [2]), ("b", "end", [1])]);
        var result = Solve(streets, new Problem { Shape = Shape.Tour, Depot = "a", Parts = 1, Directed = true, SkipUnreachable = true });

        Assert.Equal([new SkippedSite(2, "No route leads to it from the depot 'a' and back.")], result.Skipped);
        Assert.Equal(3, result.TotalWeight);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    public void Without_directions_nothing_is_proved_that_is_false_for_the_input_as_written(string algorithm)
    {
        var tour = new Problem { Shape = Shape.Tour, Depot = "1", Parts = 1, Algorithm = algorithm };
        Result larger = Solve(Ring, tour), directed = Solve(Ring, tour with { Directed = true });
        var bounded = Solve(Ring, tour with { Bounds = RandomInstances.Bound(5) });

        Assert.Equal((Status.Feasible, 30.0, 3.0, null), (larger.Status, larger.TotalWeight, larger.LowerBound, larger.Guarantee));
        Assert.Contains("--directed", Assert.Single(larger.Warnings));
        Assert.Equal((Status.Optimal, 3.0, 0), (directed.Status, directed.TotalWeight, directed.Warnings.Count));
        Assert.Equal(Status.Unsolved, bounded.Status);
        Assert.Contains("--directed", bounded.Reason);
    }

    [Fact]
    public void The_verifier_rejects_a_pass_against_a_one_way_street()
    {
        var street = Instance.FromNetwork(["distance"], [("a", "b", [1])]);
        var backwards = new SavedCover([new SavedPart(["b", "a"], [("b", "a")])]);
        var path = new Problem { Shape = Shape.Path, Parts = 1 };

        Assert.Empty(Verifier.Check(street, path, backwards));
        Assert.Equal(
            ["Part 1 goes from 'b' to 'a', where there is no edge in that direction."],
            Verifier.Check(street, path with { Directed = true }, backwards));
    }

    [Fact]
    public void The_parallel_arc_that_keeps_to_every_bound_is_taken_and_named()
    {
        var result = Solve(TollOrDetour, new Problem { Bounds = Samples.Bounds(("length", 5), ("toll", 5)) });

        Assert.Equal((Status.Optimal, 2.0), (result.Status, result.TotalWeight));
        Assert.Equal(["2"], Assert.Single(result.Parts).EdgeIds);
    }

    [Fact]
    public void A_named_algorithm_keeps_the_lightest_arc_and_claims_no_proof()
    {
        var result = Solve(TollOrDetour, new Problem { Algorithm = "strong", Bounds = Samples.Bounds(("length", 5), ("toll", 5)) });

        Assert.Equal((Status.Feasible, 2, 1.0, null), (result.Status, result.Count, result.LowerBound, result.Guarantee));
    }

    [Theory]
    [InlineData("2", null)]
    [InlineData("1", "Part 1 has toll 9, over the bound of 5.")]
    [InlineData("3", "Part 1 goes from 'a' to 'b', where there is no edge '3'.")]
    public void The_verifier_weighs_the_arc_that_a_part_names(string id, string? violation) => Assert.Equal(violation, Verifier.Check(
        TollOrDetour,
        new Problem { Bounds = Samples.Bounds(("length", 5), ("toll", 5)) },
        new SavedCover([new SavedPart(["a", "b"], [("a", "b")]) { EdgeIds = [id] }])).SingleOrDefault());

    [Fact]
    public void The_verifier_holds_parts_to_their_capacities_and_depots()
    {
        SavedPart Tour(string depot, params string[] sites) => new(sites, [.. sites.Prepend(depot).Zip(sites.Append(depot))]) { Depot = depot };
        string Fault(Problem problem, params SavedPart[] parts) => Assert.Single(Verifier.Check(Street, problem, new SavedCover(parts)));

        Assert.Equal("Part 1 has demand 12, over the capacity of 10.", Fault(Vans, Tour("a", "b", "c"), Tour("f", "d", "e")));
        Assert.Equal(
            "The depot 'a' has 2 parts, and may have 1.", Fault(Vans with { PerDepot = DepotLimit.Of(1) }, Tour("a", "b", "d"), Tour("a", "c", "e")));
        Assert.Equal(
            "Part 2 is at 'f', but its next edge starts from 'a'.", Fault(Vans, Tour("a", "b", "d"), Tour("a", "c", "e") with { Depot = "f" }));
        Assert.Equal(
            "Part 2 starts from 'b', which is not a depot that may have parts.", Fault(Vans, Tour("a", "b", "d"), Tour("b", "c", "e")));
    }

    [Theory]
    [InlineData(9.5e-10, 1)]
    [InlineData(1.5e-9, 2)]
    public void The_exact_solver_and_the_verifier_draw_the_line_in_the_same_place(double over, int count)
    {
        var (pair, problem) = (Samples.Line(0, 1000 * (1 + over)), new Problem { Algorithm = "exact", Bounds = RandomInstances.Bound(1000) });
        var result = Solve(pair, problem);

        Assert.Equal((Status.Optimal, count), (result.Status, result.Count));
        Assert.Equal(count == 1, Verifier.Check(pair, problem, new SavedCover([new SavedPart(["a", "b"], [("a", "b")])])).Count == 0);
    }

    [Fact]
    public void Within_rounding_of_that_line_the_exact_solver_claims_no_proof()
    {
        var result = Solve(Samples.Line(0, 1000 * (1 + 1.005e-9)), new Problem { Algorithm = "exact", Bounds = RandomInstances.Bound(1000) });

        Assert.Equal((Status.Feasible, 2, 1.0), (result.Status, result.Count, result.LowerBound));
    }

    [Fact]
    public void A_depot_is_found_by_a_name_that_only_it_has()
    {
        var named = new PointInstance(TextColumn.Numbered(3), Metric.Plane, [0, 1, 2], [0, 0, 0])
        {
            SiteColumns = [new SiteColumn("Name", TextColumn.Of(["Shop", "Yard", "Shop"]))],
        };

        Assert.Equal("2", Solve(named, new Problem { Parts = 1, Depot = "Yard" }).Depot);
        Assert.Equal(
            "The depot 'Shop' is the Name of 2 sites: give its id, which is 1 or 3.",
            Assert.Throws<InputException>(() => Solve(named, new Problem { Parts = 1, Depot = "Shop" })).Message);
    }
}
