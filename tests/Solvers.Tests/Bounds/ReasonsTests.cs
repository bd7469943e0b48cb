using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Properties;

namespace Coppice.Solvers.Tests.Bounds;

public class ReasonsTests
{
    private static readonly Instance Line = Samples.Line(0, 10, 20, 100, 104, 200);
    private static readonly Instance Islands = Instance.FromNetwork(["distance"], [("a", "b", [1]), ("x", "y", [1])]);

    [Fact]
    public void A_site_out_of_reach_is_named_with_the_least_bound_that_reaches_it()
    {
        var problem = new Problem { Shape = Shape.Tour, Depot = "a", Bounds = RandomInstances.Bound(205) };

        Assert.Equal(
            "Site 'f' is out of reach: a tour from the depot 'a' that serves it needs a distance of at least 400, "
            + "and the bound is 205. So is 'e'. --skip-unreachable covers the rest.",
            Why(Line, problem));
        Assert.Null(Why(Line, problem with { Bounds = RandomInstances.Bound(400) }));
    }

    [Fact]
    public void The_bound_that_a_reason_gives_is_rounded_so_that_it_is_enough()
    {
        var (instance, problem) = (Samples.Line(0, 12.34561), new Problem { Depot = "a", Bounds = RandomInstances.Bound(1) });

        Assert.Contains("at least 12.346,", Why(instance, problem));
        Assert.Null(Why(instance, problem with { Bounds = RandomInstances.Bound(12.346) }));
    }

    [Fact]
    public void Reach_is_by_the_shortest_route_and_not_by_the_direct_edge()
    {
        var detour = Samples.Matrices(3, ("distance", (a, b) => a - b == 1 ? 1 : 50));

        Assert.Null(Why(detour, new Problem { Shape = Shape.Path, Depot = "1", Bounds = RandomInstances.Bound(2) }));
    }

    [Fact]
    public void Service_above_the_bound_is_named() => Assert.Equal(
        "Site 'a' is out of reach: its service alone needs a distance of at least 30, and the bound is 25.",
        Why(Samples.Line(0),
            new Problem { Bounds = RandomInstances.Bound(25), Service = new Dictionary<string, Service> { [""] = Service.Of(30) } }));

    [Fact]
    public void With_any_bound_a_site_is_out_of_reach_only_if_it_is_for_each()
    {
        var problem =
            new Problem { Depot = "a", Any = true, Speed = 2, Bounds = Samples.Bounds(("distance", 150), ("duration", 100)) };

        Assert.Null(Why(Line, problem));
        Assert.Contains(
            "at least 200, and the bound is 150; or a duration of at least 100 h, and the bound is 60 h.",
            Why(Line, problem with { Bounds = Samples.Bounds(("distance", 150), ("duration", 60)) }));
    }

    [Fact]
    public void Sites_with_no_route_to_the_depot_are_named() => Assert.Equal(
        "No route leads from the depot 'a' to 'x' and 'y', whatever the bound. --skip-unreachable covers the rest.",
        Why(Islands, new Problem { Depot = "a", Parts = 3 }));

    [Fact]
    public void Too_few_parts_for_the_islands_names_a_site_on_each() => Assert.Equal(
        "No route joins any two of 'a' and 'x'. The sites need at least 2 parts, which is 1 more than the 1 asked for.",
        Why(Islands, new Problem { Parts = 1 }));

    [Fact]
    public void A_short_fleet_is_told_by_how_many_parts_and_how_much_weight() => Assert.Equal(
        "The fleet is at least 1 part short: it has 2, and the sites need at least 3, even if those added have its largest bound, 20."
        + " Its bounds add up to 25, and a cover with 2 parts weighs at least 104.",
        Why(Line, new Problem { Fleet = [new FleetEntry(20), new FleetEntry(5)] }));

    [Fact]
    public void Too_few_parts_for_the_other_bounds_is_told_by_how_many() => Assert.Equal(
        "The sites need at least 3 parts within sites=2, which is 1 more than the 2 asked for.",
        Why(Line, new Problem { Parts = 2, Bounds = Samples.Bounds(("sites", 2)) }));

    [Fact]
    public void A_cover_that_was_not_found_is_not_called_impossible()
    {
        var model = Model.Of(Line, new Problem { Fleet = [new FleetEntry(50, 3)] });

        Assert.Equal(Status.Infeasible, Feasibility.NoCover(model, lowerBound: 4).Status);
        Assert.Equal(Status.Unsolved, Feasibility.NoCover(model, lowerBound: 3).Status);
        Assert.StartsWith(
            "No cover with the fleet's 3 parts was found, but one may exist", Feasibility.NoCover(model, lowerBound: 3).Reason);
    }

    [Fact]
    public void The_exact_solver_names_a_site_that_no_tour_can_serve()
    {
        var spur = Samples.Matrices(3, ("distance", (a, b) => a - b == 1 ? 1 : double.PositiveInfinity));

        var result = Trials.Solve(
            spur, new Problem { Algorithm = "exact", Shape = Shape.Tour, Depot = "1", Bounds = RandomInstances.Bound(9) });

        Assert.Equal((Status.Infeasible, "No part can serve '3' within distance=9."), (result.Status, result.Reason));
    }

    private static string? Why(Instance instance, Problem problem) => Feasibility.Impossible(Model.Of(instance, problem), threads: 1);
}
