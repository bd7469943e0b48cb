using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Disjoint.DisjointSamples;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Disjoint;

public class CableTests
{
    private static readonly Instance Square = Instance.FromPoints([(0, 0), (0.2, 0), (0.2, 0.6), (0, 0.6), (0.3, 0.9)], ["s", "a", "b", "c", "d"]);

    [Theory]
    [InlineData("sa ab bd | sc", null)]
    [InlineData("sb bd | sa ac", "The edge of part 2 from 'a' to 'c' crosses the edge from 's' to 'b'.")]
    [InlineData("sd | sa ab | sc", "The edge of part 1 from 's' to 'd' runs through 'b'.")]
    [InlineData("sa sb bd | sc", "Part 1 leaves the depot 's' by 2 edges, and may by one.")]
    public void The_verifier_names_a_crossing(string layout, string? fault)
    {
        var cover = new SavedCover([.. layout.Split(" | ").Select(tree => tree.Split(' ')).Select(edges => new SavedPart(
            [.. edges.Select(edge => edge[1..])], [.. edges.Select(edge => (edge[..1], edge[1..]))]))]);

        Assert.Equal(fault is null ? [] : [fault], Verifier.Check(Square, Strings(4, "s"), cover));
        Assert.Empty(Verifier.Check(Square, Strings(4, "s") with { NoCrossing = false }, cover));
    }

    [Fact]
    public void Each_edge_carries_the_sites_beyond_it()
    {
        var row = Samples.Line(0, 10, 20, 30).WithColumn("power", [0, 8, 12, 5]);
        var part = Solve(row, Strings(3, "a") with { Capacities = Samples.Bounds(("power", 30)) }).Parts.Single();

        Assert.Equal([new(0, 1), new(1, 2), new(2, 3)], part.Edges.ToArray());
        Assert.Equal([3, 2, 1], part.EdgeLoads["sites"]);
        Assert.Equal([25, 17, 5], part.EdgeLoads["power"]);
    }

    [Theory]
    [InlineData(5, Status.Infeasible, "Every layout within sites=3 has cables that cross, or one that runs through a site. Try a larger --bound")]
    [InlineData(30, Status.Unsolved, "No layout without crossings was found within sites=3, but one may exist. Try a longer search")]
    public void A_row_that_hides_more_than_a_cable_carries_is_told_what_to_relax(int nodes, Status status, string reason)
    {
        var result = Solve(Samples.Line([.. Enumerable.Range(0, nodes).Select(at => 0.1 * at).Select(x => Math.Round(x, 1))]), Strings(3, "a"));

        Assert.Equal(status, result.Status);
        Assert.StartsWith(reason, result.Reason, StringComparison.Ordinal);
    }

    /// <summary>Sixteen turbines stand on each of eight rays, and three strings of six take sixteen only with one other turbine each.</summary>
    [Fact]
    public void A_substation_in_line_with_long_rows_has_a_layout_with_no_search()
    {
        var result = Solve(Farm(33, 33, (112, 80)), Strings(6, "S0") with { Iterations = 0 });

        Assert.InRange(result.Count, 182, 190);
    }

    [Fact]
    public void Feeders_that_are_only_just_enough_are_shared_among_the_substations()
    {
        var result = Solve(Farm(12, 8, (10, 11), (38, 18)), Strings(8, "S0", "S1") with { PerDepot = DepotLimit.Of(6), Iterations = 5000 });

        Assert.Equal([6, 6], result.Parts.CountBy(part => part.Depot!.Value).Select(depot => depot.Value));
    }

    [Fact]
    public void The_search_shortens_the_first_layout_and_a_start_keeps_what_it_gained()
    {
        var (farm, problem) = (Farm(10, 6, (-9, 12)), Strings(7, "S0"));
        var first = Solve(farm, problem with { Iterations = 0 });
        var searched = Solve(farm, problem with { Iterations = 5000 });
        var again = problem with { Iterations = 0, Start = Saved(farm, searched) };

        Assert.InRange(searched.TotalWeight, searched.LowerBound, 0.99 * first.TotalWeight);
        Assert.Equal(searched.TotalWeight, Solve(farm, again).TotalWeight, 6);
        Assert.True(Solve(Farm(11, 6, (-9, 12)), again with { Bounds = Samples.Bounds(("sites", 6)), Iterations = 500 }).HasCover);
    }

    [Fact]
    public void A_problem_with_no_straight_edges_is_refused()
    {
        string Refusal(Instance instance, Problem problem) => Assert.Throws<InputException>(() => Solve(instance, problem)).Message;

        Assert.StartsWith("--no-crossing needs coordinates", Refusal(Samples.Star(3, 1), Strings(2)), StringComparison.Ordinal);
        Assert.Equal("--no-crossing is for trees: leave --shape out.", Refusal(Square, Strings(2) with { Shape = Shape.Tour }));
        Assert.EndsWith("for this problem use auto or exact.", Refusal(Square, Strings(2) with { Algorithm = "general" }), StringComparison.Ordinal);
    }

    private static Problem Strings(int most, params string[] depots) =>
        new() { NoCrossing = true, Depots = depots, Bounds = Samples.Bounds(("sites", most)), Minimise = Objective.Total, Iterations = 100 };
}
