using static Coppice.Solvers.Tests.Edges.StreetProblems;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Edges;

public class StreetModelTests
{
    private static readonly Problem OneTour = new() { CoverEdges = true, Shape = Shape.Tour, Parts = 1 };

    [Theory]
    [InlineData("ab2 ba2", false, "1", 4)]
    [InlineData("ab2 ba2", true, "1", 4)]
    [InlineData("ab2 ba3", false, "1 2", 5)]
    [InlineData("ab2 ab2 ba2", true, "1 2", 4)]
    [InlineData("aa4 aa4", false, "1 2", 8)]
    public void Only_opposite_rows_of_equal_weight_are_one_street(string rows, bool directed, string served, double total)
    {
        var network = Network(rows);
        var result = Solve(network, OneTour with { Directed = directed });

        Assert.Equal(served, string.Join(' ', result.Parts[0].Sites.Select(site => Solver.SiteIds(network, result)[site]).Order()));
        Assert.Equal(total, result.TotalWeight);
    }

    [Fact]
    public void Service_is_paid_where_a_street_is_served_and_not_where_it_is_passed()
    {
        var service = new Dictionary<string, Service> { [Problem.MainWeight] = Service.Of(10) };
        Assert.Equal(2 * (1 + 2) + 2 * 10, Solve(Network("ab1 bc2"), OneTour with { Service = service }).TotalWeight);
    }

    [Theory]
    [InlineData("1 2 3", "ab bc ca", "", null)]
    [InlineData("1 2", "ab bc ca", "", "Edge '3' is in no part.")]
    [InlineData("1 3 2", "ab bc ca", "", "Part 1 does not travel the edge '2' after '3'.")]
    [InlineData("1 2 3", "ab bc", "", "Part 1 does not travel the edge '3' after '2'.")]
    [InlineData("1 2 3", "ab bc ca ab", "", "Part 1 ends at 'b', not at 'a'.")]
    [InlineData("1 2 3", "ab bc ca ab ba", "", "Part 1 goes from 'b' to 'a', where there is no edge in that direction.")]
    [InlineData("1 2 3", "ab bc ca ab ba", "1 2 3 1 1", "Part 1 goes from 'b' to 'a', where there is no edge '1' in that direction.")]
    [InlineData("1 2 3", "ab bc ca", "1 2", "Part 1 has edge ids, but not one for each edge of a network.")]
    [InlineData("1 2 3 9", "ab bc ca", "", "Part 1 names '9', which is not an edge or a junction of the input.")]
    public void The_verifier_names_a_missed_street_and_a_wrong_way_pass(string sites, string steps, string ids, string? violation)
    {
        var part = new SavedPart(sites.Split(' '), [.. steps.Split(' ').Select(step => (step[..1], step[1..]))])
        {
            EdgeIds = ids.Length == 0 ? null : ids.Split(' '),
        };
        var violations = Verifier.Check(Network("ab1 bc1 ca1"), OneTour with { Directed = true }, new SavedCover([part]));

        Assert.Equal(violation, violations.Count == 0 ? null : violations[^1]);
    }

    [Theory]
    [InlineData("ab1 ba1 cd1", "a", false, "No route leads from the depot 'a' to the edge '3'")]
    [InlineData("ab1 ba1 cd1", null, false, "No route joins any two of the edges '1' and '3'")]
    [InlineData("ab1 ba1 bc1", null, true, "Edge '3' is out of reach: no route leads from its end back to its start.")]
    public void A_street_out_of_reach_is_named_and_can_be_skipped(string rows, string? depot, bool directed, string reason)
    {
        var (network, problem) = (Network(rows), OneTour with { Depot = depot, Directed = directed });
        var refused = Solve(network, problem);
        Assert.Equal(Status.Infeasible, refused.Status);
        Assert.StartsWith(reason, refused.Reason, StringComparison.Ordinal);
        Assert.Contains("--skip-unreachable", refused.Reason, StringComparison.Ordinal);

        var result = Solve(network, problem with { SkipUnreachable = true });
        Assert.Equal("3", Solver.SiteIds(network, result)[Assert.Single(result.Skipped).Site]);
        Assert.Equal(2, result.TotalWeight);
    }
}
