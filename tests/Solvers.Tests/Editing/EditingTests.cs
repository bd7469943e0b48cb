using Coppice.Solvers.Editing;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Edges;
using Coppice.Solvers.Tests.Properties;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Editing;

public class EditingTests
{
    /// <summary>Two tours from c, each of 40: one to a and b, the other to d and e.</summary>
    private static readonly Instance Line = Samples.Line(0, 10, 20, 30, 40);
    private static readonly Problem Tours = new() { Shape = Shape.Tour, Depot = "c", Bounds = RandomInstances.Bound(60), Iterations = 50 };

    [Fact]
    public void A_site_goes_where_it_adds_least_or_where_it_is_told()
    {
        var cover = Solve(Line, Tours);
        int west = NumberOf(cover, "a");

        var least = Edit(Tours, new SiteMove("d", west));
        Assert.Empty(least.Violations);
        Assert.Equal(100, least.Result.TotalWeight);

        var between = Edit(Tours, new SiteMove("d", west, Order: 2));
        Assert.Equal("d", Line.Ids[between.Result.Parts[west - 1].Sites[1]]);
        Assert.Equal([$"Part {west} has distance 80, over the bound of 60."], between.Violations);
        Assert.Contains("not valid", Assert.Throws<InputException>(() => between.Save(Tours, search: false, [], "j1-0"))
            .Message, StringComparison.Ordinal);
        Assert.Equal(2, Solve(Line, between.Save(Tours, search: true, [], "j1-0")).Count);
    }

    [Fact]
    public void A_move_makes_a_new_part_or_ends_an_empty_one()
    {
        var three = Edit(Tours, new SiteMove("b", 3));
        Assert.Equal("b", Line.Ids[Assert.Single(three.Result.Parts[2].Sites)]);
        var kept = Solve(Line, three.Save(Tours, search: false, [], "j1-0"));
        Assert.Equal((3, 2, Status.Feasible), (kept.Count, kept.LowerBound, kept.Status));

        Assert.Equal(2, Edit(Tours, new SiteMove("b", 3), new SiteMove("b", 1)).Result.Count);
    }

    [Theory]
    [InlineData("z", 1, null, "'z'")]
    [InlineData("c", 1, null, "No part has the site 'c'.")]
    [InlineData("a", 4, null, "There is no part 4; give 1 to 2, or 3 for a new one.")]
    [InlineData("a", 0, null, "There is no part 0")]
    [InlineData("a", 1, 0, "counts from 1")]
    public void A_move_that_cannot_be_made_is_refused(string site, int part, int? order, string words) => Assert.Contains(
        words, Assert.Throws<InputException>(() => Edit(Tours, new SiteMove(site, part, order))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_lock_needs_a_start_and_a_part_of_it()
    {
        Assert.Equal("lock", Assert.Throws<InputException>(() => Solve(Line, Tours with { Lock = [1] })).Option);
        Assert.Equal(
            "There is no part 3 to lock; the earlier cover has 2 parts.",
            Assert.Throws<InputException>(() => Solve(Line, Edit(Tours).Save(Tours, search: true, [3], "j1-0"))).Message);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_move_changes_the_part_of_one_site_and_a_valid_edit_is_kept_as_it_is(bool streets)
    {
        int saved = 0, broken = 0;
        Run(600, random =>
        {
            if (Covered(random, streets) is not var (model, cover))
                return;
            string[][] before = Ids(model, cover);
            string site = random.GetItems([.. before.SelectMany(ids => ids)], 1)[0];
            int to = random.Next(cover.Count + 1);
            CoverEditor editor;
            try
            {
                editor = new CoverEditor(model, cover, [new SiteMove(site, to + 1)]);
            }
            catch (InputException error) when (error.Message.Contains("no route joins", StringComparison.Ordinal))
            {
                return;
            }

            var expected = before.Append([]).Select((own, at) => own.Except([site]).Concat(at == to ? [site] : []));
            Assert.Equal(Members(expected.Where(own => own.Any())), Members(Ids(model, editor.Result)));
            Assert.DoesNotContain(editor.Violations, violation => violation.Contains("covered", StringComparison.Ordinal));
            if (editor.Violations.Count > 0)
            {
                broken++;
                return;
            }
            var kept = Solve(model with { Problem = editor.Save(model.Problem, search: false, [], "j1-0") });
            Assert.Equal(Ids(model, editor.Result), Ids(model, kept));
            Assert.Equal(editor.Result.TotalWeight, kept.TotalWeight, 1e-9);
            AtMost(kept.LowerBound, cover.Achieved, "the lower bound");
            saved++;
        });
        Assert.InRange(saved, 100, 600);
        Assert.InRange(broken, 40, 600);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_search_keeps_the_locked_parts_and_is_no_worse_for_the_rest(bool streets)
    {
        int searched = 0;
        Run(600, random =>
        {
            if (Covered(random, streets) is not (var model, { Count: > 1 } cover))
                return;
            int[] locked = [.. Enumerable.Range(1, cover.Count).OrderBy(_ => random.Next()).Take(random.Next(1, cover.Count))];
            var again = Solve(model with { Problem = new CoverEditor(model, cover, []).Save(model.Problem, search: true, locked, "j1-0") });

            Assert.All(locked, number => Assert.Contains(Ids(model, cover)[number - 1], Ids(model, again)));
            Assert.Equal(cover.Achieved, Achieved(again), 1e-6);
            AtMost(again.LowerBound, cover.Achieved, "the lower bound");
            searched++;
        });
        Assert.InRange(searched, 100, 600);
    }

    private static (Model, Result)? Covered(Random random, bool streets)
    {
        var model = streets ? StreetProblems.Any(random, random.Next(2, 7)) : SmallProblems.Any(random, random.Next(2, 8));
        return Solve(model) is { HasCover: true, Count: > 0 } cover ? (model, cover) : null;
    }

    private static string[][] Ids(Model model, Result cover) => [.. cover.Parts.Select(part => new SavedParts(model).Save(part).Sites.ToArray())];

    private static string[] Members(IEnumerable<IEnumerable<string>> parts) =>
        [.. parts.Select(sites => string.Join(' ', sites.Order(StringComparer.Ordinal)))];

    private static CoverEditor Edit(Problem problem, params SiteMove[] moves) => new(Model.Of(Line, problem), Solve(Line, problem), moves);

    private static int NumberOf(Result cover, string site) =>
        cover.Parts.Index().First(each => each.Item.Sites.Any(own => Line.Ids[own] == site)).Index + 1;
}
