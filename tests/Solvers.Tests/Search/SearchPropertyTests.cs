using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;
using Coppice.Solvers.Search;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Tests.Properties;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Search;

public class SearchPropertyTests
{
    /// <summary>`auto` would solve these exactly, so the search is called on its own.</summary>
    [Fact]
    public void The_search_alone_nearly_always_finds_the_optimum_of_a_small_problem()
    {
        int solvable = 0, found = 0, optimal = 0;
        Run(1000, random =>
        {
            var model = SmallProblems.Any(random, random.Next(2, 9));
            double optimum = Optimum(model);
            model = ArcSelection.ByShares(model with { Problem = model.Problem with { Iterations = 1 } });
            if (double.IsInfinity(optimum))
                return;
            var opening = new InitialSolution(model, () => 0, 0, 1, Stop);
            var parts = new Branch(0, 10_000, [[.. Enumerable.Range(0, opening.Parts.Count)]])
                .Search(model, new SearchState(opening.Parts, model.Objective == Objective.Count ? 1 : 0, null, 0), Stop).Parts;
            var value = ObjectiveValue.Of(model, parts);
            Assert.False(opening.Value.Beats(value));
            Assert.Equal(value.IsCover(model), CoverCheck.Of(model, parts).Count == 0);
            AtMost(optimum, value.Achieved(model), "the optimum");
            solvable++;
            found += value.IsCover(model) ? 1 : 0;
            optimal += value.Achieved(model) <= optimum * Tolerance.Generous ? 1 : 0;
        });
        Assert.InRange(solvable, 500, 1000);
        Assert.InRange(found, 0.98 * solvable, solvable);
        Assert.InRange(optimal, 0.93 * solvable, solvable);
    }

    [Fact]
    public void Auto_gives_a_valid_cover_no_worse_than_any_construction_for_every_combination_of_options()
    {
        int covered = 0, improved = 0;
        Run(400, random =>
        {
            var model = SmallProblems.Any(random, random.Next(17, 70));
            var built = Solve(model.Instance, model.Problem with { Iterations = 0 });
            var searched = Solve(model.Instance, model.Problem with { Iterations = 300, Seed = random.Next() });
            AtMost(Achieved(searched), Achieved(built), "the search against its start");
            Assert.False(built.Status == Status.Infeasible && searched.HasCover);
            foreach (var named in Catalogue.All.Where(named => named is not Auto && Suitability.Objection(named, model) is null))
                AtMost(Achieved(built), Achieved(Solve(model.Instance, model.Problem with { Algorithm = named.Name })), named.Name);
            covered += searched.HasCover ? 1 : 0;
            improved += Achieved(searched) < Achieved(built) || searched.TotalWeight < built.TotalWeight ? 1 : 0;
        });
        Assert.InRange(covered, 150, 400);
        Assert.InRange(improved, 80, 400);
    }

    [Fact]
    public void An_earlier_cover_is_repaired_for_any_other_problem_on_any_other_instance() => Run(400, random =>
    {
        var earlier = SmallProblems.Instance(random, random.Next(17, 40));
        var cover = Solve(earlier, new Problem { Shape = (Shape)random.Next(3), Bounds = RandomInstances.Bound(60), Iterations = 0 });
        var model = SmallProblems.Any(random, random.Next(17, 40));
        if (!model.Sites.Any(site => earlier.Ids.Contains(model.Instance.Ids[site])))
            return;
        var parts = WarmStart.Adapt(model, AutoTests.Saved(earlier, cover), Stop);

        Assert.Equal(model.Sites, parts.SelectMany(part => part.Sites).Order());
        Assert.Equal(ObjectiveValue.Of(model, parts).IsCover(model), CoverCheck.Of(model, parts).Count == 0);
        if (model is { HasDepot: false, LimitsParts: false } && Feasibility.Impossible(model, 1) is null)
            Assert.True(ObjectiveValue.Of(model, parts).IsCover(model));
    });

    [Fact]
    public void Regions_hold_every_part_once() => Run(60, random =>
    {
        var model = Model.Of(RandomInstances.Any(random, 300), new Problem { Bounds = RandomInstances.Bound(random.Next(30)) });
        var parts = new InitialSolution(model, () => 0, 0, 1, Stop).Parts;
        int count = random.Next(1, Math.Min(9, parts.Count + 1));
        var regions = new Decomposition(model, parts, SplitMix64.From(random.Next())).Divide(count);

        Assert.Equal(count, regions.Count(region => region.Length > 0));
        Assert.Equal(Enumerable.Range(0, parts.Count), regions.SelectMany(region => region).Order());
    });
}
