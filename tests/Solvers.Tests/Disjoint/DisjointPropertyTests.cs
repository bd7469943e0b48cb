using Coppice.Solvers.Bounds;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Tests.Exact;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Tests.Disjoint.DisjointSamples;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Disjoint;

public class DisjointPropertyTests
{
    /// <summary>Districts of streets are listed as trees on the streets' own nodes, which the exact solver does not use.</summary>
    [Theory]
    [InlineData(Layouts, 150, 5)]
    [InlineData(Sites, 500, 5)]
    [InlineData(Streets, 120, 4)]
    public void The_exact_solver_equals_plain_enumeration(string kind, int trials, int most)
    {
        int covered = 0;
        Run(trials, random =>
        {
            var model = Of(kind, random, random.Next(2, most + 1));
            double expected = kind == Layouts ? EveryLayout(model) : new Enumeration(StreetNodes.Of(model)).Optimum(), found = Optimum(model);
            AtMost(found, expected, "the exact solver");
            AtMost(expected, found, "the enumeration");
            covered += double.IsFinite(found) ? 1 : 0;
        });
        Assert.InRange(covered, trials / 3, trials - 1);
    }

    [Theory]
    [InlineData(Layouts), InlineData(Sites), InlineData(Streets)]
    public void Lower_bounds_and_reasons_hold_for_every_combination_of_options(string kind)
    {
        int met = 0, explained = 0;
        Run(600, random =>
        {
            var model = Of(kind, random, random.Next(1, 8));
            double optimum = Optimum(model), bound = LowerBounds.Tight(model, double.PositiveInfinity, 1, Stop);
            AtMost(bound, optimum, "the bound");
            bool impossible = Feasibility.Impossible(model, 1) is not null || Feasibility.NoCover(model, bound).Status == Status.Infeasible;
            Assert.False(impossible && double.IsFinite(optimum));
            met += optimum <= bound * Tolerance.Factor ? 1 : 0;
            explained += impossible ? 1 : 0;
        });
        Assert.InRange(met, 180, 570);
        Assert.InRange(explained, 30, 420);
    }

    /// <summary>`auto` would hand these to `exact`, so its rounds are run on their own.</summary>
    [Theory]
    [InlineData(Layouts), InlineData(Sites), InlineData(Streets)]
    public void The_search_is_valid_and_nearly_always_finds_the_optimum(string kind)
    {
        int possible = 0, found = 0, best = 0;
        Run(200, random =>
        {
            var model = Of(kind, random, random.Next(1, 9));
            double optimum = Optimum(model), achieved = Achieved(Search(model));
            AtMost(optimum, achieved, "the optimum");
            possible += double.IsFinite(optimum) ? 1 : 0;
            found += double.IsFinite(achieved) ? 1 : 0;
            best += double.IsFinite(optimum) && achieved <= optimum * Tolerance.Factor ? 1 : 0;
        });
        Assert.True(found >= 0.97 * possible && best >= 0.9 * possible, $"Of {possible}, {found} were covered and {best} at the optimum.");
    }

    [Theory]
    [InlineData(Layouts), InlineData(Sites), InlineData(Streets)]
    public void The_search_is_valid_on_some_dozens_of_sites(string kind)
    {
        int covered = 0;
        Run(60, random => covered += Search(Of(kind, random, random.Next(15, 60))).HasCover ? 1 : 0);
        Assert.InRange(covered, 6, 60);
    }

    private static Result Search(Model model)
    {
        model = model with { Problem = model.Problem with { Iterations = 60 } };
        var result = Feasibility.Check(model, 1) ?? Running.LocalRunner.Run(new StepContext(model), (step, context) =>
            step.Kind == Step.PlanKind ? new RoundPlanner(model, context).Begin(0) : new Auto().Run(step, context));
        Assert.Empty(result.HasCover ? CoverCheck.Of(model, result) : []);
        return result;
    }

    /// <summary>The best that the verifier accepts, of every way to give each site a parent: another site, a depot, or with no depot none.</summary>
    private static double EveryLayout(Model model)
    {
        int[] sites = model.Sites, choices = [.. sites, .. model.Depots];
        double best = double.PositiveInfinity;
        for (int code = 0; code < Math.Pow(choices.Length, sites.Length); code++)
        {
            var parents = sites.Index()
                .ToDictionary(site => site.Item, site => choices[code / (int)Math.Pow(choices.Length, site.Index) % choices.Length]);
            bool IsTop(int site) => model.HasDepot ? model.Roles.IsDepot(parents[site]) : parents[site] == site;
            var trees = sites.ToLookup(site => sites.Aggregate(site, (at, _) => IsTop(at) ? at : parents[at]));
            if (!trees.All(tree => IsTop(tree.Key)))
                continue;
            List<Part> parts = [.. trees.Select(tree => new Part(
                tree.ToArray(),
                [.. tree.Where(site => parents[site] != site).Select(site => new Edge(parents[site], site))],
                model.HasDepot ? parents[tree.Key] : Part.NoDepot))];
            double value = model.Objective.Of(parts.Count, parts.Max(model.Main.Of), parts.Sum(model.Main.Of));
            if (value < best && CoverCheck.Of(model, parts).Count == 0)
                best = value;
        }
        return best;
    }
}
