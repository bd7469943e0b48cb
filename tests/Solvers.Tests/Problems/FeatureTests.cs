using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;
using Coppice.Solvers.Tests.Disjoint;
using Coppice.Solvers.Tests.Properties;

namespace Coppice.Solvers.Tests.Problems;

public class FeatureTests
{
    private static readonly Instance Line = Samples.Line(0, 10, 20, 30).WithColumn("demand", [1, 2, 3, 4]);
    private static readonly Problem Paths = new() { Algorithm = "strong", Shape = Shape.Path, Bounds = RandomInstances.Bound(15) };

    public static TheoryData<string> Lacks => [.. Options.Keys];

    private static Dictionary<string, Problem> Options => new()
    {
        ["strong takes no capacity"] = Paths with { Capacities = Samples.Bounds(("demand", 5)) },
        ["strong does not take --directed"] = Paths with { Directed = true },
        ["strong covers every node, so on this input it takes neither --skip-unreachable, --visit nor --required"] =
            Paths with { SkipUnreachable = true },
        ["strong does not minimise the total"] = Paths with { Minimise = Objective.Total },
        ["min-max needs a main weight on edges"] = new() { Algorithm = "min-max", Parts = 2, Weight = "demand" },
        ["min-max does not minimise the count"] = new() { Algorithm = "min-max", Parts = 2, Minimise = Objective.Count },
        ["k-tours takes one depot only"] = new() { Algorithm = "k-tours", Shape = Shape.Tour, Parts = 2, Depots = ["a", "d"] },
        ["k-tours does not take --per-depot"] =
            new() { Algorithm = "k-tours", Shape = Shape.Tour, Parts = 2, Depot = "a", PerDepot = DepotLimit.Of(2) },
    };

    [Theory, MemberData(nameof(Lacks))]
    public void An_algorithm_is_refused_a_feature_that_it_does_not_list(string lack) => Assert.Equal(
        $"{lack}; for this problem use auto or exact.",
        Assert.Throws<InputException>(() => Solver.Solve(Line, Options[lack], 1, null, Trials.Stop)).Message);

    [Fact]
    public void A_feature_that_nothing_lists_yet_is_in_no_group_and_has_no_algorithm()
    {
        var next = (Features)((int)Enum.GetValues<Features>().Where(feature => int.IsPow2((int)feature)).Max() << 1);

        Assert.All(Catalogue.All, algorithm => Assert.False(algorithm.Supports.HasFlag(next)));
    }

    [Fact]
    public void The_random_problems_of_the_property_tests_use_every_feature()
    {
        Dictionary<Features, int> uses =
            Enum.GetValues<Features>().Where(feature => int.IsPow2((int)feature)).ToDictionary(feature => feature, _ => 0);
        Trials.Run(2000, random =>
        {
            var used = SmallProblems.Any(random, random.Next(1, 9)).Features
                | DisjointSamples.Of(random.Next(2) == 0 ? DisjointSamples.Layouts : DisjointSamples.Streets, random, random.Next(1, 9)).Features;
            foreach (var feature in uses.Keys.Where(feature => used.HasFlag(feature)))
                uses[feature]++;
        });

        Assert.All(uses, use => Assert.True(use.Value >= 30, $"{use.Key} is used {use.Value} times."));
    }
}
