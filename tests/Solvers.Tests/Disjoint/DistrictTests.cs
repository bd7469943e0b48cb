using Coppice.Solvers.Tests.Edges;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Disjoint.DisjointSamples;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Disjoint;

public class DistrictTests
{
    private static readonly Problem OfSites = new() { Shape = Shape.District, Iterations = 3000 }, OfStreets = OfSites with { CoverEdges = true };

    [Fact]
    public void The_verifier_names_a_site_that_two_districts_touch()
    {
        var cover = new SavedCover([new(["a", "c"], [("a", "b"), ("b", "c")]), new(["b"], [])]);

        Assert.Equal(["Part 1 touches 'b', which is a site of part 2."], Verifier.Check(Samples.Line(0, 1, 2), OfSites with { Parts = 2 }, cover));
        Assert.Empty(Verifier.Check(Samples.Line(0, 1, 2), new Problem { Parts = 2 }, cover));
    }

    /// <summary>Each district is its own streets, and after a colon all that it has. Street 4 need not be covered.</summary>
    [Theory]
    [InlineData("13:134 2:2", null)]
    [InlineData("13:13 2:2", "Part 1 does not join 'c' to 'a'.")]
    [InlineData("13:123 2:2", "Part 1 has the edge '2', which is required and is not its own.")]
    [InlineData("123:1233", "Part 1 has the edge '3' twice.")]
    [InlineData("123:12", "Part 1 does not have its own edge '3' among its edges.")]
    [InlineData("12:12", "Edge '3' is in no part.")]
    public void The_verifier_names_what_is_wrong_with_districts_of_streets(string districts, string? fault)
    {
        (string From, string To)[] ends = [("a", "b"), ("b", "c"), ("c", "d"), ("a", "d")];
        var network = StreetProblems.Network(ends.Select((street, row) => (street.From, street.To, (double[])[1, 0, 0, row < 3 ? 1 : 0])));
        var cover = new SavedCover([.. districts.Split(' ').Select(district => district.Split(':')).Select(lists =>
            new SavedPart([.. lists[0].Select(id => $"{id}")], [.. lists[1].Select(id => ends[id - '1'])])
            {
                EdgeIds = [.. lists[1].Select(id => $"{id}")],
            })]);

        Assert.Equal(fault is null ? [] : [fault], Verifier.Check(network, OfStreets with { Parts = 2, Required = "wanted" }, cover));
    }

    /// <summary>Four quarters are the most compact of the many divisions into four of 64.</summary>
    [Fact]
    public void Among_equals_the_compact_districts_are_taken()
    {
        (double X, double Y)[] points = [.. Enumerable.Range(0, 256).Select(site => ((double)(site / 16), (double)(site % 16)))];
        var strips = new SavedCover([.. Enumerable.Range(1, 256).Chunk(64).Select(sites => new SavedPart([.. sites.Select(site => $"{site}")], []))]);
        var result = Solve(Instance.FromPoints(points), OfSites with { Bounds = Samples.Bounds(("sites", 64)), Start = strips });

        Assert.Equal(4, result.Count);
        Assert.All(result.Parts, part => Assert.Single(part.Sites.DistinctBy(site => (points[site].X < 8, points[site].Y < 8))));
    }

    [Fact]
    public void A_column_is_evened_out_to_within_one()
    {
        var random = new Random(1);
        var homes = RandomInstances.Uniform(600).WithColumn("doors", Enumerable.Range(0, 600).Select(_ => (double)random.Next(1, 20)));
        var result = Solve(homes, OfSites with { Parts = 7, Weight = "doors" });

        Assert.InRange(result.MaxWeight, result.TotalWeight / 7, result.LowerBound + 1);
    }

    [Fact]
    public void Streets_with_no_coordinates_are_even_and_compact_and_a_start_is_no_worse()
    {
        var network = StreetProblems.Network(Grid(24, new Random(1)));
        var result = Solve(network, OfStreets with { Parts = 9 });
        var again = Solve(network, OfStreets with { Parts = 9, Iterations = 0, Start = Saved(network, result) });

        Assert.InRange(result.MaxWeight, result.TotalWeight / 9, 1.005 * result.TotalWeight / 9);
        Assert.Equal(result.MaxWeight, again.MaxWeight);

        // A square of a ninth is 8 blocks across, and a strip 23.
        int Across(Part part, int axis) => part.Edges.Select(edge => network.Ids[edge.From].Split(' ')[axis]).Distinct().Count();
        Assert.All(result.Parts, part => Assert.InRange(Math.Max(Across(part, 0), Across(part, 1)), 7, 14));
    }

    [Fact]
    public void Many_districts_are_searched_by_regions_and_come_near_the_lower_bound()
    {
        var result = Solve(
            StreetProblems.Network(Grid(60, new Random(2))), OfStreets with { Bounds = RandomInstances.Bound(250), Iterations = 20_000 });

        Assert.InRange(result.Count, result.LowerBound, 1.04 * result.LowerBound);
    }

    [Fact]
    public void Crews_at_home_each_get_an_even_share_that_reaches_them()
    {
        var problem = OfStreets with { Depots = ["1 1", "3 2", "10 10"], PerDepot = DepotLimit.Of(1), Minimise = Objective.Heaviest };
        var result = Solve(StreetProblems.Network(Grid(14, new Random(3))), problem);

        Assert.InRange(result.MaxWeight, result.TotalWeight / 3, 1.02 * result.TotalWeight / 3);
    }

    [Fact]
    public void No_more_districts_can_reach_a_depot_than_it_has_streets()
    {
        var (network, problem) = (StreetProblems.Network(Grid(8, new Random(4))), OfStreets with { Depot = "4 4" });
        const string cause = "only 4 edges can be reached from the depot '4 4' without passing another";
        var (even, bounded) = (Solve(network, problem with { Parts = 6 }), Solve(network, problem with { Bounds = RandomInstances.Bound(90) }));

        Assert.Equal([$"There can be at most 4 districts, since {cause}."], even.Warnings);
        Assert.InRange(even.MaxWeight, even.LowerBound, 1.05 * even.LowerBound);
        Assert.Equal(Status.Infeasible, bounded.Status);
        Assert.Contains(cause, bounded.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Scraps_that_no_street_joins_to_the_rest_are_left_out_only_when_asked()
    {
        var network = StreetProblems.Network([.. Grid(8, new Random(5)), ("p", "q", [1]), ("r", "s", [2]), ("t", "u", [3])]);
        var (refused, wasteful) = (Solve(network, OfStreets with { Parts = 3 }), Solve(network, OfStreets with { Parts = 5 }));
        var skipping = Solve(network, OfStreets with { Parts = 5, SkipUnreachable = true });

        Assert.EndsWith("--skip-unreachable leaves the small pieces out.", refused.Reason, StringComparison.Ordinal);
        Assert.StartsWith("No route joins 3 edges to the rest", Assert.Single(wasteful.Warnings), StringComparison.Ordinal);
        Assert.Equal(3, skipping.Skipped.Count);
        Assert.InRange(skipping.MaxWeight, skipping.TotalWeight / 5, 1.02 * skipping.TotalWeight / 5);
    }
}
