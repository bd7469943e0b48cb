using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Named.TreeCoverProblems;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Named;

/// <summary>Inputs built to take an algorithm near its ratio, or past it if one of its steps were missing.</summary>
public class WorstCaseTests
{
    private static readonly Problem FewestWithin400 = new() { Algorithm = "khani-salavatipour", Bounds = RandomInstances.Bound(400) };

    /// <summary>With edges of just t, an optimal tree takes five sites, and a piece of just b takes two.</summary>
    [Fact]
    public void Khani_Salavatipour_splits_a_row_into_two_and_a_half_times_the_fewest_trees() =>
        AssertNear(Network(Leg(0, 1, edges: 999, 100 * Tolerance.Cautious)), FewestWithin400, optimum: 200);

    /// <summary>Each star is one optimal tree of four light components. Pairs along its edges alone would leave three trees.</summary>
    [Fact]
    public void Khani_Salavatipour_pairs_two_leaves_of_a_star_across_its_hub()
    {
        var stars = Network(Enumerable.Range(0, 40).Where(node => node % 4 > 0).Select(leaf => (leaf / 4 * 4, leaf, 130.0)));

        Assert.Equal(20, Solve(stars, FewestWithin400).Count);
    }

    /// <summary>One optimal tree, of a heavy component and two light ones that cannot pair. Left alone they would make three.</summary>
    [Fact]
    public void Khani_Salavatipour_attaches_light_components_to_a_heavy_one() =>
        Assert.Equal(1, Solve(Network([(0, 1, 140), (1, 2, 55), (2, 3, 55), (3, 4, 140)]), FewestWithin400).Count);

    [Fact]
    public void Khani_Salavatipour_claims_no_ratio_at_a_hub_with_too_many_pairs_to_list()
    {
        var result = Solve(Network(Enumerable.Range(1, 3000).Select(leaf => (0, leaf, 130.0))), FewestWithin400);

        Assert.Equal((1501, null), (result.Count, result.Guarantee));
    }

    /// <summary>Ten pairs rule out every B below the optimum, and there a row of 300 stays whole, while one of 310 must not.</summary>
    [Fact]
    public void Khani_Salavatipour_makes_a_tree_of_three_times_the_optimum() => AssertNear(
        Network([.. Leg(0, 1, edges: 30, 10), .. Leg(40, 41, edges: 31, 10), .. Enumerable.Range(50, 10).Select(at => (2 * at, 2 * at + 1, 100.0))]),
        new Problem { Algorithm = "khani-salavatipour", Parts = 16 }, optimum: 100);

    /// <summary>
    /// Every site has a depot to itself at 100, but is spanned from another at 98. So two leaves of the hub are a piece, which goes to a
    /// depot that has a remainder already. A second hub has legs of 122, which must each be a piece alone.
    /// </summary>
    [Fact]
    public void Even_rooted_joins_a_remainder_a_link_and_a_piece_into_four_times_the_optimum()
    {
        int[] sites = [.. Enumerable.Range(1, 24)];
        var network = Network([
            .. sites[..8].Select(leaf => (0, leaf, 98.0)),
            .. Enumerable.Range(0, 8).SelectMany(leg => Leg(99, 9 + 2 * leg, edges: 2, 61)),
            .. sites.SelectMany(site => ((int, int, double)[])[(site, 100 + site, 100), (100 + site, 200 + site, 98), (200 + site, 300 + site, 100)]),
        ]);
        string[] depots = ["0", "99", .. sites.SelectMany(site => (string[])[$"{100 + site}", $"{300 + site}"])];

        AssertNear(network, new Problem { Algorithm = "even-rooted", Depots = depots, Parts = 50, PerDepot = DepotLimit.Of(1) }, optimum: 100);
    }

    /// <summary>
    /// Forty sites are each about 100 from the depot. Two hang from a third by just under W/(K + 1), so they make one piece. Three more
    /// hang from another, and must not.
    /// </summary>
    [Fact]
    public void Nagamochi_links_a_piece_of_nearly_twice_the_optimum_from_as_far_as_the_optimum() => AssertNear(
        Network([
            (0, 1, 99), (1, 3, 95), (1, 4, 95), (0, 2, 99), (2, 5, 85), (2, 6, 85), (2, 7, 85),
            .. Enumerable.Range(3, 38).Select(site => (0, site, 100.0)),
        ]),
        new Problem { Algorithm = "nagamochi", Depot = "0", Parts = 40 }, optimum: 100);

    /// <summary>
    /// Four towns are all about equally far apart, and two towns make a part. The spanning tree has them in a row, and the walk round it
    /// meets their sites in such numbers, out and back, that every offset leaves a run through all four.
    /// </summary>
    [Fact]
    public void Guttmann_Beck_makes_a_run_of_the_whole_spanning_tree()
    {
        const double apart = 10_000;
        List<(int Parent, double Length)> sites = [];
        int gate = -1;
        foreach (var (outward, homeward) in ((int, int)[])[(2, 2), (2, 2), (8, 6), (14, 0)])
        {
            // The walk takes a site's shortest edges first, so some of a town come before its gate to the next, and some after.
            int entry = sites.Count;
            Hang(gate, apart, 1);
            Hang(entry, 1, outward - 2);
            gate = sites.Count;
            Hang(entry, 2, 1);
            Hang(entry, 3, homeward);
        }
        var matrix = Samples.Matrices(sites.Count, ("distance", (a, b) => Math.Min(apart + 1, Distance(a, b))));
        var problem = new Problem { Algorithm = "guttmann-beck", Parts = 2, Bounds = Samples.Bounds((Problem.Sites, 18)) };

        AssertNear(matrix, problem, optimum: apart + 50);

        void Hang(int parent, double length, int count) => sites.AddRange(Enumerable.Repeat((parent, length), count));

        double Distance(int a, int b) => a == b ? 0 : a < b ? Distance(b, a) : sites[a].Length + Distance(sites[a].Parent, b);
    }

    /// <summary>The walk meets the hub, its near leaf, and then the two far ones, which must not share a run.</summary>
    [Fact]
    public void Guttmann_Beck_cuts_its_cycle_at_the_best_offset()
    {
        int[] arms = [0, 1, 10, 12];
        var star = Samples.Matrices(4, ("distance", (a, b) => arms[a] + arms[b]));

        Assert.Equal(12, Solve(star, new Problem { Algorithm = "guttmann-beck", Parts = 2 }).MaxWeight);
    }

    [Fact]
    public void Tree_rooted_gathers_two_legs_that_are_each_the_optimum() => AssertNear(
        Spider(legs: 6, edges: 100), new Problem { Algorithm = "tree-rooted", Depot = "0", Parts = 6 }, optimum: 100);

    /// <summary>Each leg is cut a tenth short of the hub, and those stubs stay with the last leg.</summary>
    [Fact]
    public void Tree_unrooted_leaves_the_hub_of_a_spider_with_nearly_two_legs() =>
        AssertNear(Spider(legs: 9, edges: 200), new Problem { Algorithm = "tree-unrooted", Parts = 9 }, optimum: 200);

    /// <param name="optimum">The value of a cover that the input was built round.</param>
    private static void AssertNear(Instance instance, Problem problem, double optimum)
    {
        var result = Solve(instance, problem);

        Assert.InRange(Achieved(result) / optimum / result.Guarantee!.Value, 0.97, Tolerance.Factor);
    }

    private static IEnumerable<(int, int, double)> Leg(int from, int first, int edges, double length) =>
        Enumerable.Range(first, edges).Select(node => (node == first ? from : node - 1, node, length));

    private static Instance Spider(int legs, int edges) => Network(Enumerable.Range(0, legs).SelectMany(leg => Leg(0, 1 + leg * edges, edges, 1)));
}
