using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;

namespace Coppice.Solvers.Tests.Moves;

/// <summary>Each move on a cover of <see cref="Drawn"/>, where neighbours are 4 apart across, 3 up and 5 on a diagonal.</summary>
public class RouteMoveTests
{
    [Fact]
    public void Two_opt_uncrosses_a_route()
    {
        var routes = Drawn.Routes("Wafbe");
        routes.Check(new TwoOpt<Load1>(routes, 0, low: 1, high: 3), "Wabfe", change: (4 + 4) - (5 + 5));
    }

    [Fact]
    public void Two_opt_needs_two_stops_to_reverse() =>
        Assert.Equal(double.PositiveInfinity, new TwoOpt<Load1>(Drawn.Routes("Wafbe"), 0, low: 1, high: 2).Change(0));

    [Fact]
    public void Two_opt_star_swaps_the_tails_of_two_paths()
    {
        var routes = Drawn.Routes("abgh efcd", Shape.Path);
        routes.Check(new TwoOptStar<Load1>(routes, 0, 2, 1, 2), "abcd efgh", change: (4 + 4) - (5 + 5));
    }

    [Fact]
    public void Two_opt_star_brings_each_tour_back_to_its_own_depot()
    {
        var routes = Drawn.Routes("Wac Edb");
        routes.Check(new TwoOptStar<Load1>(routes, 0, 1, 1, 1), "Wab Edc", change: (16 + 16) - (24 + 24));
    }

    [Fact]
    public void Two_opt_star_empties_a_route_only_where_parts_may_close()
    {
        var routes = Drawn.Routes("Wab Wcd");
        var merge = new TwoOptStar<Load1>(routes, 0, 2, 1, 0);
        Assert.Equal(double.PositiveInfinity, merge.Change(0));

        routes.PartsAllowed = 2;
        routes.Check(merge, "Wabcd", change: 32 - (16 + 32));
    }

    [Fact]
    public void Crossed_two_opt_star_joins_head_to_head()
    {
        var routes = Drawn.Routes("abgh dcfe", Shape.Path);
        routes.Check(new CrossedTwoOptStar<Load1>(routes, 0, 2, 1, 2), "abcd hgfe", change: (4 + 4) - (5 + 5));
    }

    [Fact]
    public void Or_opt_moves_a_string_within_its_route()
    {
        var routes = Drawn.Routes("cdab", Shape.Path);
        routes.Check(new OrOpt<Load1>(routes, 0, first: 1, last: 2, gap: 4), "abcd", change: 4 - 12);
    }

    [Fact]
    public void Or_opt_turns_a_string_round_that_is_given_backwards()
    {
        var routes = Drawn.Routes("dcab", Shape.Path);
        routes.Check(new OrOpt<Load1>(routes, 0, first: 2, last: 1, gap: 4), "abcd", change: 4 - 8);
    }

    [Fact]
    public void Relocate_moves_a_string_to_another_route()
    {
        var routes = Drawn.Routes("afgd eh", Shape.Path);
        routes.Check(new Relocate<Load1>(routes, 0, first: 2, last: 3, target: 1, gap: 1), "ad efgh", change: 12 - (5 + 4 + 5));
    }

    [Fact]
    public void Cross_exchange_swaps_two_strings_and_takes_the_second_the_lighter_way_round()
    {
        var routes = Drawn.Routes("afgd hbce", Shape.Path);
        double before = 5 + 4 + 5 + Math.Sqrt(73) + 4 + Math.Sqrt(73);
        routes.Check(new CrossExchange<Load1>(routes, 0, first: 3, last: 2, 1, before: 1, after: 4), "abcd hgfe", change: 24 - before);

        var turned = Drawn.Routes("afgd hcbe", Shape.Path);
        turned.Check(new CrossExchange<Load1>(turned, 0, first: 3, last: 2, 1, before: 1, after: 4), "abcd hgfe", change: 24 - 28);
    }

    [Fact]
    public void Rotation_meets_another_depot_where_that_suits()
    {
        var routes = Drawn.Routes("Wcdhg", spareDepots: "E");
        routes.Check(new Rotation<Load1>(routes, 0, first: 3, routes.Number('E')), "Ehgcd", change: (5 + 3 + 4) - (12 + 3 + Math.Sqrt(153)));
    }

    [Fact]
    public void Rotation_changes_only_the_anchor_of_a_tour_with_no_depot()
    {
        var routes = Drawn.Routes("abfe");
        routes.Check(new Rotation<Load1>(routes, 0, first: 2, -1), "feab", change: 0);
    }

    [Fact]
    public void A_split_opens_a_route_from_a_nearer_depot()
    {
        var routes = Drawn.Routes("Wad", spareDepots: "E");
        routes.Check(new RouteSplit<Load1>(routes, 0, first: 2, routes.Number('E')), "Wa Ed", change: (8 + 8) - 32);
    }

    [Fact]
    public void A_route_changes_its_depot()
    {
        var routes = Drawn.Routes("Wcd", spareDepots: "E");
        routes.Check(new DepotChange<Load1>(routes, 0, routes.Number('E')), "Ecd", change: 16 - 32);
    }

    [Fact]
    public void Two_routes_exchange_their_depots()
    {
        var routes = Drawn.Routes("Wd Ea");
        routes.Check(new DepotExchange<Load1>(routes, 0, 1), "Ed Wa", change: (8 + 8) - (32 + 32));
    }

    [Fact]
    public void Ruin_and_recreate_sorts_two_tangled_paths_and_reports_each_gain()
    {
        var routes = Drawn.Routes("agcf hbed", Shape.Path);
        double before = routes.Costs[0].Load.Main + routes.Costs[1].Load.Main, gained = 0;
        var (move, random) = (new RuinAndRecreate<Load1>(routes), SplitMix64.From(1));
        for (int trial = 0; trial < 500; trial++)
            gained += move.Try(trial % 8, threshold: 0, ref random);

        // Four links up, and two across.
        Assert.Equal(4 * 3 + 2 * 4, (before + gained) * routes.Context.Travel.Units[0], 1e-9);
        Assert.Equal(20, routes.Parts().Sum(routes.Context.Model.Main.Of), 1e-9);
    }

    [Fact]
    public void A_tour_with_no_depot_is_split_at_both_its_long_links()
    {
        var routes = Drawn.Routes("adhe");
        Assert.True(new RouteEditor<Load1>(routes).Split(0));
        Assert.Equal(["dh", "ea"], routes.Show().Split(' ').Order());
    }

    [Fact]
    public void An_eliminated_route_hands_each_site_to_the_cheapest_place()
    {
        var routes = Drawn.Routes("ac eg bf", Shape.Path);
        new RouteEditor<Load1>(routes).Eliminate(2);
        Assert.Equal("abc efg", routes.Show());
    }
}
