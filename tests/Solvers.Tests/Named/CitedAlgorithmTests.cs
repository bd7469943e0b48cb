using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Named;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Named;

public class CitedAlgorithmTests
{
    public static TheoryData<string> Kinds => TreeCoverProblems.Kinds;

    [Theory, MemberData(nameof(Kinds))]
    public void It_is_within_its_ratio_of_the_optimum(string kind)
    {
        int guaranteed = 0;
        Run(2000, random =>
        {
            var (instance, problem) = TreeCoverProblems.Small(kind, random);
            var model = Running.Solve.Prepare(instance, problem);
            var result = Solve(model);
            double optimum = Optimum(model);

            AtMost(result.LowerBound, optimum, "the lower bound");
            AtMost(optimum, Achieved(result), "the optimum");
            if (kind != "guttmann-beck")
                Assert.Equal(double.IsFinite(optimum), result.HasCover);
            if (result.Guarantee is not { } ratio)
                return;
            Assert.Equal(Ratio(kind, problem), ratio);
            AtMost(Achieved(result), ratio * optimum, "the cover against its guarantee");
            guaranteed++;
        });
        Assert.InRange(guaranteed, 1400, 2000);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void It_is_within_its_ratio_of_a_planted_cover(string kind) => Run(60, random =>
    {
        var (instance, problem, planted) = TreeCoverProblems.Planted(kind, random, parts: random.Next(2, 40), size: random.Next(2, 14));

        var result = Solve(instance, problem);

        Assert.Equal(Ratio(kind, problem), result.Guarantee);
        AtMost(result.LowerBound, planted, "the lower bound");
        AtMost(Achieved(result), Ratio(kind, problem) * planted, "the cover against its guarantee");
    });

    [Theory]
    [InlineData("khani-salavatipour")]
    [InlineData("even-rooted")]
    [InlineData("tree-rooted")]
    [InlineData("tree-unrooted")]
    public void A_bisection_fans_its_trials_out_and_gets_the_same_parts_for_any_number_of_them(string kind)
    {
        var (instance, problem, _) = TreeCoverProblems.Planted(kind, new Random(1), parts: 30, size: 70);
        var model = Running.Solve.Prepare(instance, problem);
        var built = ((NamedAlgorithm)Catalogue.For(model)).Build(model, 1, Stop)!;

        int[] rounds = Array.ConvertAll([1, 7], width =>
        {
            List<string> kinds = [];
            var result = LocalRunner.Run(new StepContext(model), (step, context) =>
            {
                kinds.Add(step.Kind);
                return Running.Solve.Run(step, context with { Width = width });
            });
            Assert.Equal(built.Parts.Select(part => part.Edges.ToArray()), result.Parts.Select(part => part.Edges.ToArray()));
            Assert.Equal(built.Guarantee, result.Guarantee);
            Assert.Equal(Math.Max(3, width), kinds.Skip(1).TakeWhile(each => each == Bisection.TrialKind).Count());
            return kinds.Count(each => each == Step.JoinKind);
        });

        Assert.True(rounds[1] < rounds[0]);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void It_stops_when_asked(string kind)
    {
        var (instance, problem, _) = TreeCoverProblems.Planted(kind, new Random(1), parts: 5, size: 10);
        var model = Running.Solve.Prepare(instance, problem);

        Assert.Throws<OperationCanceledException>(() => ((NamedAlgorithm)Catalogue.For(model)).Build(model, 1, new(canceled: true)));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Auto_is_no_worse_and_has_its_guarantee(string kind) => Run(10, random =>
    {
        var (instance, problem, _) = TreeCoverProblems.Planted(kind, random, parts: 5, size: 8);
        var named = Solve(instance, problem);

        var auto = Solve(instance, problem with { Algorithm = Problem.DefaultAlgorithm, Iterations = 0 });

        AtMost(Achieved(auto), Achieved(named), "auto");
        AtMost(auto.Guarantee!.Value, named.Guarantee!.Value, "auto's guarantee");
    });

    [Theory]
    [InlineData(Shape.Tree, 2.5)]
    [InlineData(Shape.Path, 3)]
    public void Auto_has_the_best_ratio_on_a_large_input_where_its_lower_bound_proves_it(Shape shape, double ratio) => Assert.Equal(
        ratio, Solve(RandomInstances.Uniform(20_001), new Problem { Shape = shape, Bounds = RandomInstances.Bound(300), Iterations = 0 }).Guarantee);

    [Fact]
    public void Guttmann_Beck_makes_disjoint_equal_trees_within_its_ratio_of_the_best_equal_partition()
    {
        int proved = 0;
        Run(2000, random =>
        {
            var (instance, problem) = TreeCoverProblems.Small("guttmann-beck", random);
            var model = Running.Solve.Prepare(instance, problem);
            int size = model.SiteCount / problem.Parts!.Value;

            var result = Solve(model);

            Assert.All(result.Parts, part => Assert.Equal((size, size - 1), (part.Sites.Length, part.Edges.Length)));
            if (result.Guarantee is not { } ratio)
                return;
            double best = BestEqualPartition(model.Main, model.Sites, size);
            Assert.InRange(result.MaxWeight, best / Tolerance.Factor, ratio * best * Tolerance.Factor);
            proved++;
        });
        Assert.InRange(proved, 1400, 2000);
    }

    [Fact]
    public void Guttmann_Beck_claims_nothing_against_unequal_parts()
    {
        var (instance, problem) = (Samples.Line(0, 1, 2, 1000), new Problem { Algorithm = "guttmann-beck", Parts = 2 });

        var result = Solve(instance, problem);

        Assert.Equal((Status.Feasible, 998, null), (result.Status, result.MaxWeight, result.Guarantee));
        AtMost(result.LowerBound, 2, "the lower bound, which unequal parts meet");
        Assert.EndsWith(
            "ratio of 3 is against the best equal partition only. To ask for equal parts, add --bound sites=2.", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Guttmann_Beck_warns_of_equal_parts_among_chosen_nodes_too() => Assert.Contains("best equal partition", Assert.Single(Solve(
        RandomInstances.Star(9), new Problem { Algorithm = "guttmann-beck", Parts = 2, Visit = ["1", "2", "3", "4"] }).Warnings));

    [Theory]
    [InlineData("even-rooted")]
    [InlineData("nagamochi")]
    public void Direct_links_to_a_depot_earn_no_guarantee_where_rounding_breaks_the_triangle_inequality(string algorithm)
    {
        var points = new PointInstance(TextColumn.Numbered(4), Metric.Rounded, [0, 0.4, 0.8, 1.2], [0, 0, 0, 0]);

        var result = Solve(points, new Problem { Algorithm = algorithm, Parts = 2, Depot = "1" });

        Assert.Equal((true, null), (result.HasCover, result.Guarantee));
    }

    [Theory]
    [InlineData("even-rooted", "even-rooted needs depots and a number of parts")]
    [InlineData("nagamochi", "nagamochi needs a depot and a number of parts")]
    [InlineData("guttmann-beck", "guttmann-beck makes equal parts, and 5 sites do not divide by 2")]
    [InlineData("tree-rooted", "tree-rooted needs a depot and a number of parts")]
    [InlineData("tree-unrooted", "tree-unrooted needs a network with no cycle")]
    public void Another_problem_is_refused_with_the_algorithms_that_suit(string algorithm, string objection) => Assert.Equal(
        $"{objection}; for this problem use auto, min-max, khani-salavatipour or exact.",
        Refusal(RandomInstances.Uniform(5), new Problem { Algorithm = algorithm, Parts = 2 }));

    [Fact]
    public void Even_rooted_is_refused_trees_that_may_choose_their_depots() => Assert.StartsWith(
        "even-rooted needs a --per-depot that adds up to no more than the parts",
        Refusal(RandomInstances.Uniform(6),
            new Problem { Algorithm = "even-rooted", Parts = 2, Depots = ["1", "2", "3"], PerDepot = DepotLimit.Of(1) }));

    [Fact]
    public void A_network_with_few_edges_but_a_cycle_is_not_a_tree() => Assert.StartsWith(
        "tree-unrooted needs a network with no cycle",
        Refusal(TreeCoverProblems.Network([(1, 2, 1), (2, 3, 1), (3, 1, 1), (4, 5, 1)]), new Problem { Algorithm = "tree-unrooted", Parts = 2 }));

    [Fact]
    public void The_links_between_components_of_points_are_those_that_weighing_every_pair_finds() => Run(300, random =>
    {
        var points = RandomInstances.Points(random, random.Next(2, 150), (Metric)random.Next(8));
        var matrix = Samples.Matrices(points.NodeCount, ("distance", points.Distance));
        var spanning = SpanningForest.Of(points, 0, 1);
        double t = spanning.Lengths[random.Next(spanning.Lengths.Length)];
        var forest = RootedForest.Of(points.NodeCount, spanning.Edges.AsSpan(0, spanning.CountWithin(t)));

        Assert.Equal(Links(matrix), Links(points), (a, b) => a.Ends == b.Ends && Math.Abs(a.Length - b.Length) <= 1e-9 * a.Length);

        ((int, int) Ends, double Length)[] Links(Instance instance)
        {
            var model = Model.Of(instance, new Problem { Parts = 1 });
            var light = new LightComponents(model.Main, forest, 3 * t);
            return [.. light.Links(model, 4 * t, 1, Stop)
                .Select(link => ((light.Numbers[link.From], light.Numbers[link.To]), model.Main.Of(link.From, link.To))).Order()];
        }
    });

    [Fact]
    public void The_depots_near_some_points_are_those_that_weighing_every_pair_finds() => Run(300, random =>
    {
        var points = RandomInstances.Points(random, 90, (Metric)random.Next(8));
        var model = Model.Of(points, new Problem { Parts = 1, Depots = [.. points.Ids.Take(random.Next(1, 80))] });
        int[] group = model.Sites[..random.Next(1, 6)];
        double[] distances = [.. model.Depots.Select(depot => group.Min(site => points.Distance(depot, site)))];
        double reach = distances[random.Next(distances.Length)] * (1 + 1e-12);

        var near = new DepotSearch(model, reach).Near(group).Select(index => distances[index]);

        Assert.Equal(distances.Where(distance => distance <= reach).Order(), near, (a, b) => Math.Abs(a - b) <= 1e-9 * a);
    });

    private static double Ratio(string kind, Problem problem) => kind switch
    {
        TreeCoverProblems.Fewest => 2.5,
        "khani-salavatipour" => 3,
        "even-rooted" => 4,
        "nagamochi" => 3 - 2 / (problem.Parts!.Value + 1.0),
        "guttmann-beck" => 2 * problem.Parts!.Value - 1,
        "tree-rooted" => 2,
        _ => 2 - 2 / (problem.Parts!.Value + 1.0),
    };

    private static string Refusal(Instance instance, Problem problem) =>
        Assert.Throws<InputException>(() => Running.Solve.Prepare(instance, problem)).Message;

    /// <summary>The heaviest spanning tree of the best partition into sets of this size, by trying them all.</summary>
    private static double BestEqualPartition(Weight weight, int[] sites, int size) => sites.Length == 0 ? 0 : Enumerable.Range(0, 1 << sites.Length)
        .Where(set => set % 2 == 1 && int.PopCount(set) == size)
        .Select(set => sites.Where((_, index) => (set >> index & 1) == 1).ToArray())
        .Min(part => Math.Max(
            Prim.Span(size, from => Array.ConvertAll(part, site => weight.Of(part[from], site))) is { ComponentCount: 1 } tree
                ? tree.Lengths.Sum()
                : double.PositiveInfinity,
            BestEqualPartition(weight, [.. sites.Except(part)], size)));
}
