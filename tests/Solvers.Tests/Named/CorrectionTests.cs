using Coppice.Solvers.Forests;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Named;

/// <summary>The counter-examples in docs/algorithms.md. The steps as the paper prints them fail each one.</summary>
public class CorrectionTests
{
    [Theory]
    [InlineData("strong", Shape.Tree)]
    [InlineData("strong-christofides", Shape.Path)]
    public void An_edge_over_the_bound_is_not_taken_because_its_share_is_capped_at_one(string algorithm, Shape shape)
    {
        var result = Solve(Samples.Star(leaves: 3, arm: 9), Ask(algorithm, ("distance", 10)) with { Shape = shape });

        Assert.InRange(result.Count, 3, 4);
        Assert.InRange(result.MaxWeight, 0, 10);
    }

    [Fact]
    public void With_several_weights_half_the_spanning_tree_is_no_lower_bound()
    {
        var model = OneLongEdgeInEachWeight(3);

        Assert.Equal(2.5, MinimumForest.OfShares(model.Weights, 1).Lengths.Sum(), tolerance: 1e-12);
        Assert.Equal((1, 1), (Optimum(model), Solve(model).LowerBound));
    }

    /// <summary>Cut by w', as printed, this walk gives five parts.</summary>
    [Fact]
    public void With_several_weights_the_walk_is_cut_by_true_weights_and_the_ratio_is_not_four()
    {
        var model = OneLongEdgeInEachWeight(9);
        var result = Solve(model);

        Assert.Equal((1, 1, 20), (Optimum(model), result.Count, result.Guarantee));
    }

    [Theory]
    [InlineData("strong")]
    [InlineData("strong-christofides")]
    public void A_zero_bound_allows_edges_that_weigh_nothing(string algorithm)
    {
        var roads = Instance.FromNetwork(["distance", "toll"], [("a", "b", [1, 0]), ("b", "c", [1, 0]), ("c", "d", [1, 5])]);

        Assert.Equal(
            [1, 3], Solve(roads, Ask(algorithm, ("distance", 10), ("toll", 0))).Parts.Select(part => part.Sites.Length).Order());
    }

    /// <summary>Here rho times the number of paths is past the number of sites, so the early exit would want six parts.</summary>
    [Fact]
    public void Different_bounds_keeps_the_first_path_and_needs_no_bound_for_every_site()
    {
        var result = Solve(Samples.Line(0, 10, 20, 100, 104, 200), WithFleet(20, 5, 1));

        Assert.Equal([[0, 1, 2], [3, 4], [5]], result.Parts.Select(part => part.Sites.ToArray()));
    }

    [Fact]
    public void A_fleet_that_runs_out_is_infeasible_only_if_that_is_proved()
    {
        var line = Samples.Line(0, 1, 7, 12, 17);

        Assert.Equal(Status.Unsolved, Solve(line, WithFleet(10, 1)).Status);
        Assert.Equal(Status.Optimal, Solve(line, WithFleet(10, 1) with { Algorithm = "exact" }).Status);
        Assert.Equal(Status.Infeasible, Solve(line, WithFleet(5, 1)).Status);
    }

    [Fact]
    public void General_deletes_the_edges_above_half_the_bound()
    {
        var network = Instance.FromNetwork(["distance"], [("a", "b", [100]), ("b", "c", [100])]);

        Assert.Equal(3, Solve(network, Ask("general", ("distance", 10))).Count);
    }

    [Fact]
    public void General_prefers_an_edge_of_half_the_bound_to_a_longer_one_with_the_same_capped_weight()
    {
        var network = Instance.FromNetwork(["distance"], [("a", "c", [100]), ("a", "b", [5]), ("b", "c", [5])]);

        Assert.Equal(1, Solve(network, Ask("general", ("distance", 10))).Count);
    }

    [Fact]
    public void General_splits_a_tree_into_at_most_its_weight_over_beta_rounded_down() => Run(1000, random =>
    {
        const int beta = 8;
        int sites = random.Next(2, 60), reach = random.Next(1, sites);
        (string, string, double[] Length)[] arcs = [.. Enumerable.Range(1, sites - 1)
            .Select(site => ($"{site}", $"{random.Next(Math.Max(0, site - reach), site)}", new double[] { random.Next(beta + 1) }))];

        var result = Solve(Instance.FromNetwork(["distance"], arcs), Ask("general", ("distance", 2 * beta)));

        Assert.InRange(result.Count, 1, Math.Max(1, (int)arcs.Sum(arc => arc.Length[0]) / beta));
        Assert.Distinct(
            result.Parts.SelectMany(part => part.Edges).Select(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To))));
    });

    /// <summary>Shortest paths, weight by weight, would put a and b two apart in both.</summary>
    [Theory]
    [InlineData("strong")]
    [InlineData("strong-christofides")]
    [InlineData("exact")]
    public void On_a_network_one_real_route_pays_in_every_weight(string algorithm)
    {
        var network = Instance.FromNetwork(
            ["distance", "toll"], [("a", "x", [1, 10]), ("x", "b", [1, 10]), ("a", "y", [10, 1]), ("y", "b", [10, 1])]);

        Assert.Equal(4, Solve(network, Ask(algorithm, ("distance", 5), ("toll", 5)) with { Shape = Shape.Path }).Count);
    }

    [Theory]
    [InlineData("path-min-k")]
    [InlineData("strong")]
    [InlineData("strong-christofides")]
    [InlineData("weak")]
    public void Without_the_triangle_inequality_shortcuts_earn_no_guarantee(string algorithm)
    {
        var hub = Samples.Matrices(11, ("distance", (_, b) => b == 0 ? 1 : 100));
        var rounded = new PointInstance(TextColumn.Numbered(3), Metric.Rounded, [0, 1.4, 2.8], [0, 0, 0]);
        var result = Solve(hub, Ask(algorithm, ("distance", 10)));

        Assert.InRange(result.Count, 9, 11);
        Assert.Null(result.Guarantee);
        Assert.Null(Solve(rounded, Ask(algorithm, ("distance", 10))).Guarantee);
        Assert.Equal(1, Solve(hub, Ask("general", ("distance", 10))).Count);
    }

    /// <summary>
    /// A round of <c>weak</c> sees only the sites that are left, and the paper takes their optimum to be no larger.
    /// </summary>
    [Fact]
    public void Taking_a_site_away_can_raise_the_optimum_for_trees_so_weak_claims_less_for_them()
    {
        var leaves = Samples.Matrices(6, ("distance", (_, _) => 10));
        var hub = Samples.Star(leaves: 6, arm: 5);

        Assert.Equal((1, 2), (Solve(hub, Ask("exact", ("distance", 30))).Count, Solve(leaves, Ask("exact", ("distance", 30))).Count));
        Assert.Equal(12, Solve(hub, Ask("weak", ("distance", 30))).Guarantee);
        Assert.Equal(8, Solve(hub, Ask("weak", ("distance", 30)) with { Shape = Shape.Path }).Guarantee);
    }

    private static Problem Ask(string algorithm, params (string, double)[] bounds) =>
        new() { Algorithm = algorithm, Bounds = Samples.Bounds(bounds) };

    private static Problem WithFleet(params double[] bounds) =>
        new() { Algorithm = "different-bounds", Fleet = [.. bounds.Select(bound => new FleetEntry(bound))] };

    /// <summary>
    /// A line on which step j weighs 10 in weight j and 1 in the others, with bounds that the whole line just meets.
    /// </summary>
    private static Model OneLongEdgeInEachWeight(int count)
    {
        var weights = Enumerable.Range(0, count)
            .Select(j => ($"w{j}", (Func<int, int, double>)((a, b) => a - b + (b <= j && j < a ? 9 : 0))));
        return Model.Of(
            Samples.Matrices(count + 1, [.. weights]), Ask("strong", [.. weights.Select(weight => (weight.Item1, count + 9.0))]));
    }
}
