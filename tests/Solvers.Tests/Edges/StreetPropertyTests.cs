using Coppice.Solvers.Bounds;
using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Edges;

public class StreetPropertyTests
{
    [Fact]
    public void Exact_equals_enumeration()
    {
        int covered = 0;
        Run(500, random =>
        {
            var model = StreetProblems.Any(random, random.Next(1, 5));
            double optimum = Optimum(model);
            Assert.Equal(new StreetEnumeration(model).Optimum(), optimum, 1e-9);
            covered += double.IsFinite(optimum) ? 1 : 0;
        });
        Assert.InRange(covered, 250, 490);
    }

    [Fact]
    public void Lower_bounds_and_reasons_hold_for_every_combination_of_options()
    {
        int tightened = 0, met = 0, explained = 0;
        Run(3000, random =>
        {
            var model = StreetProblems.Any(random, random.Next(1, 9));
            double optimum = Optimum(model), quick = LowerBounds.Quick(model, 1);
            double tight = LowerBounds.Tight(model, random.Next(2) == 0 ? optimum : double.PositiveInfinity, 1, Stop);
            AtMost(tight, optimum, "the tight bound");
            AtMost(LowerBounds.Of(model, PostmanWalk.Of(model, WeightedSum.Of(model.Travel), new WorkLimit(1, Stop))), optimum, "the walk's bound");
            bool impossible = Feasibility.Impossible(model, 1) is not null || Feasibility.NoCover(model, tight).Status == Status.Infeasible;
            Assert.False(impossible && double.IsFinite(optimum));
            tightened += tight > quick * Tolerance.Factor ? 1 : 0;
            met += optimum <= tight * Tolerance.Factor ? 1 : 0;
            explained += impossible ? 1 : 0;
        });
        Assert.InRange(tightened, 50, 3000);
        Assert.InRange(met, 1200, 3000);
        Assert.InRange(explained, 300, 3000);
    }

    [Fact]
    public void Auto_gives_the_optimum_of_a_small_problem_by_the_postman_or_by_exact() => Run(600, random =>
    {
        var model = StreetProblems.Any(random, random.Next(1, 8));
        var result = Solve(model);
        Assert.Equal(Optimum(model), Achieved(result), 1e-9);
        Assert.Equal(result.HasCover ? Status.Optimal : Status.Infeasible, result.Status);
    });

    /// <summary>`auto` would hand these to `exact`, so its rounds are run on their own.</summary>
    [Fact]
    public void The_search_is_valid_and_nearly_always_finds_the_optimum()
    {
        int possible = 0, found = 0;
        Run(400, random =>
        {
            var model = StreetProblems.Any(random, random.Next(1, 9));
            model = model with { Problem = model.Problem with { Iterations = 100 } };
            var result = Feasibility.Check(model, 1) ?? Running.LocalRunner.Run(new StepContext(model), (step, context) =>
                step.Kind == Step.PlanKind ? new RoundPlanner(model, context).Begin(0) : new Auto().Run(step, context));
            Assert.Empty(result.HasCover ? CoverCheck.Of(model, result) : []);
            double optimum = Optimum(model);
            AtMost(result.LowerBound, optimum, "the lower bound");
            AtMost(optimum, Achieved(result), "the optimum");
            possible += double.IsFinite(optimum) ? 1 : 0;
            found += result.HasCover && result.Achieved <= optimum * Tolerance.Factor ? 1 : 0;
        });
        Assert.InRange(found, 0.95 * possible, possible);
    }

    [Fact]
    public void A_start_is_repaired_when_other_streets_are_required() => Run(60, random =>
    {
        var instance = StreetProblems.Connected(random, 15, 30, twoWayShare: 0.5);
        var problem = new Problem
        {
            CoverEdges = true,
            Shape = (Shape)random.Next(1, 3),
            Directed = random.Next(2) == 0,
            Depot = random.Next(2) == 0 ? "0" : null,
            Bounds = RandomInstances.Bound(150),
            Iterations = 0,
        };
        var before = Solve(instance, problem with { Required = "wanted" });
        var ids = Solver.SiteIds(instance, before);
        var start = new SavedCover([.. before.Parts.Select(part =>
            new SavedPart([.. part.Sites.Select(site => ids[site])], [.. part.Edges.Select(edge => (ids[edge.From], ids[edge.To]))])
            {
                EdgeIds = part.EdgeIds,
            })]);

        var same = Model.Of(instance, problem with { Required = "wanted" });
        AtMost(WarmStart.Adapt(same, start, Stop).Sum(same.Main.Of), before.TotalWeight, "the same problem's start");
        var other = Model.Of(instance, problem with { Required = "demand" });
        Assert.Empty(CoverCheck.Of(other, WarmStart.Adapt(other, start, Stop)));
    });
}
