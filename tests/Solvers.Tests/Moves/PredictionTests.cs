using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Chains;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Moves.Trees;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Search.Solutions;
using Coppice.Solvers.Tests.Edges;
using Coppice.Solvers.Tests.Properties;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Tests.Properties.Trials;
using Wide = Coppice.Solvers.Search.Loads.LoadPair<Coppice.Solvers.Search.Loads.Load4>;

namespace Coppice.Solvers.Tests.Moves;

/// <summary>On random problems with any options, a move changes the penalised cost, weighed afresh, by just what it predicted.</summary>
public class PredictionTests
{
    private static readonly Dictionary<string, Func<RouteSolution<Wide>, Random, IMove?>> RouteMoves = new()
    {
        ["2-opt"] = (routes, random) =>
            Pick(routes, random) is var (part, low) ? new TwoOpt<Wide>(routes, part, low, Position(routes, part, random)) : null,
        ["2-opt*"] = (routes, random) => PickTwo(routes, random) is var (a, i, b, j) ? new TwoOptStar<Wide>(routes, a, i, b, j) : null,
        ["crossed 2-opt*"] = (routes, random) => PickTwo(routes, random) is var (a, i, b, j) ? new CrossedTwoOptStar<Wide>(routes, a, i, b, j) : null,
        ["Or-opt"] = (routes, random) =>
            Pick(routes, random) is var (part, first)
                ? new OrOpt<Wide>(routes, part, first, Position(routes, part, random), Position(routes, part, random))
                : null,
        ["relocate"] = (routes, random) =>
            PickTwo(routes, random) is var (a, i, b, j) ? new Relocate<Wide>(routes, a, i, Position(routes, a, random), b, j) : null,
        ["cross-exchange"] = (routes, random) => PickTwo(routes, random) is var (a, i, b, j)
            ? new CrossExchange<Wide>(routes, a, i, Position(routes, a, random), b, j, j + random.Next(2, 6))
            : null,
        ["flip"] = (routes, random) => Pick(routes, random) is (var part, > 0 and var at) ? new Flip<Wide>(routes, part, at) : null,
        ["rotation"] = (routes, random) =>
            Pick(routes, random) is var (part, first) ? new Rotation<Wide>(routes, part, first, Depot(routes, random)) : null,
        ["route split"] = (routes, random) =>
            Pick(routes, random) is var (part, first) ? new RouteSplit<Wide>(routes, part, first, Depot(routes, random)) : null,
    };

    private static readonly Dictionary<string, Func<TreeSolution<Wide>, int, int, Random, IMove?>> TreeMoves = new()
    {
        ["edge exchange"] = (trees, site, node, _) => trees.PartOf(site) == trees.PartOf(node) ? new EdgeExchange<Wide>(trees, site, node) : null,
        ["subtree transfer"] = (trees, site, node, _) =>
            trees.PartOf(site) != trees.PartOf(node) ? new SubtreeTransfer<Wide>(trees, site, node) : null,
        ["subtree split"] = (trees, site, _, random) => new SubtreeSplit<Wide>(trees, site, Depot(trees, random)),
    };

    public static TheoryData<string> RouteMoveNames => [.. RouteMoves.Keys];

    public static TheoryData<string> TreeMoveNames => [.. TreeMoves.Keys];

    [Theory, MemberData(nameof(RouteMoveNames))]
    public void A_route_move_predicts_its_change(string name) =>
        Hold((solution, random) => solution is RouteSolution<Wide> routes ? Made(RouteMoves[name](routes, random)) : null);

    [Theory, MemberData(nameof(TreeMoveNames))]
    public void A_tree_move_predicts_its_change(string name) => Hold((solution, random) => solution is TreeSolution<Wide> trees
        ? Made(TreeMoves[name](trees, random.Next(trees.SiteCount), Node(trees, random), random))
        : null);

    [Fact]
    public void A_change_of_depot_predicts_its_change() => Hold((solution, random) =>
        solution.Context.Model.HasDepot ? Made(new DepotChange<Wide>(solution, random.Next(solution.PartCount), Depot(solution, random))) : null);

    [Fact]
    public void An_exchange_of_depots_predicts_its_change() => Hold((solution, random) =>
        Made(new DepotExchange<Wide>(solution, random.Next(solution.PartCount), random.Next(solution.PartCount))));

    [Fact]
    public void Ruin_and_recreate_predicts_its_change() => Hold((solution, random) =>
    {
        var bits = SplitMix64.From(random.Next());
        return solution is RouteSolution<Wide> routes ? new RuinAndRecreate<Wide>(routes).Try(random.Next(routes.SiteCount), 1e6, ref bits) : null;
    });

    [Theory]
    [InlineData("descent")]
    [InlineData("kick")]
    [InlineData("crossover")]
    public void Chains_predict_their_change(string start) => Hold((solution, random) =>
    {
        if (solution is not RouteSolution<Wide> routes || !KickAndChain<Wide>.Suits(routes))
            return null;
        var (chains, bits, site) = (new KickAndChain<Wide>(routes), SplitMix64.From(random.Next()), random.Next(routes.SiteCount));
        var before = routes.Parts();

        // Routes that are already good would leave a descent nothing to gain, and a crossover nothing to differ in.
        double spoilt = Enumerable.Range(0, start == "kick" ? 0 : 4)
            .Sum(_ => Made(RouteMoves[random.Next(2) == 0 ? "Or-opt" : "relocate"](routes, random)) ?? 0);
        chains.Read();
        double change = start == "descent" ? chains.Descend(site)
            : start == "kick" ? chains.Try(site, 1e6, ref bits)
            : new PartitionCrossover<Wide>(routes, chains.Wiring, before).Pieces().Sum(chains.Try);
        Assert.True(start == "kick" || change <= 0);
        return spoilt + change;
    });

    /// <param name="change">Makes a random move if it can, and returns what that predicted.</param>
    private static void Hold(Func<SolutionState<Wide>, Random, double?> change)
    {
        int made = 0;
        Run(200, random =>
        {
            var model = ArcSelection.ByShares(
                random.Next(4) == 0 ? StreetProblems.Any(random, random.Next(6, 25)) : SmallProblems.Any(random, random.Next(6, 25)));
            var parts = new InitialSolution(model, () => 0, 0, 1, Trials.Stop).Parts;
            var annealer = new Annealer<Wide>(new Subproblem(MetricClosure.For(model), parts, Resources.Of(model) with { Fleet = null }), default);
            annealer.Penalties.SetAll(3);
            annealer.AllowParts(random.Next(2) * 30);
            if (random.Next(3) == 0)
            {
                new Leveller<Wide>(annealer.Costs).Update(stiffness: 2, elapsed: 0.1);
                annealer.Penalties.SetCeilings();
            }
            for (int move = 0; move < 25; move++)
            {
                double before = Afresh(annealer.Solution);
                if (change(annealer.Solution, random) is not { } predicted)
                    continue;
                Assert.Equal(before + predicted, Afresh(annealer.Solution), 1e-7 * (1 + Math.Abs(before)));
                Assert.Equal(model.Sites, annealer.Solution.Parts().SelectMany(part => part.Sites).Select(StreetClosure.SiteOf).Order());
                made += predicted == 0 ? 0 : 1;
            }
        });
        Assert.InRange(made, 100, int.MaxValue);
    }

    /// <summary>The penalised cost from the parts' links alone, with none of the sums that the solution keeps.</summary>
    private static double Afresh(SolutionState<Wide> solution)
    {
        var (subproblem, travel) = (solution.Context.Subproblem, solution.Context.Travel);
        int Stop(int node) => Array.IndexOf(subproblem.Stops, node);
        return solution.Parts().Select((part, index) => solution.Costs.Penalised(
            solution.Costs[index],
            Links(part).Select(link => travel.Link(Stop(link.From), Stop(link.To)))
                .Concat(part.Sites.Select(site => travel.AtSites[subproblem.Turns.SiteOf(Stop(site))])).Aggregate((sum, load) => sum + load))).Sum();

        // A tour of one street has to get back from its end to its start.
        IEnumerable<Edge> Links(Part part) => part.Edges.IsEmpty && subproblem.Model is { Shape: Shape.Tour, Streets: not null }
            ? [new Edge(part.Sites[0], part.Sites[0])]
            : part.Edges;
    }

    private static double? Made(IMove? move)
    {
        const double ample = 1e9;
        if (move?.Change(ample) is not (< ample and var change))
            return null;
        move.Apply();
        return change;
    }

    /// <summary>A site, or a top that stands for a depot.</summary>
    private static int Node(TreeSolution<Wide> trees, Random random) =>
        random.Next(trees.SiteCount + (trees.Context.Model.HasDepot ? trees.PartCount : 0));

    /// <summary>A position with a stop after it.</summary>
    private static int Position(RouteSolution<Wide> routes, int part, Random random) => random.Next(routes[part].Last);

    private static (int Part, int At)? Pick(RouteSolution<Wide> routes, Random random) =>
        random.Next(routes.PartCount) is var part ? (part, Position(routes, part, random)) : null;

    private static (int, int, int, int)? PickTwo(RouteSolution<Wide> routes, Random random) =>
        Pick(routes, random) is var (a, i) && Pick(routes, random) is var (b, j) && a != b ? (a, i, b, j) : null;

    private static int Depot(SolutionState<Wide> solution, Random random) =>
        solution.Context.Model.HasDepot ? solution.SiteCount + random.Next(solution.Context.Model.Depots.Length) : -1;
}
