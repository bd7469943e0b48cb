using Coppice.Solvers.Instances;
using Coppice.Solvers.Steps;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Search;

public class AutoTests
{
    private static readonly PointInstance Field = RandomInstances.Uniform(600);

    [Theory]
    [InlineData(Shape.Tree, 1.12)]
    [InlineData(Shape.Path, 1.2)]
    [InlineData(Shape.Tour, 1.4)]
    public void The_search_saves_parts_and_comes_near_the_lower_bound(Shape shape, double ratio)
    {
        var problem = Within(600) with { Shape = shape };
        var result = Solve(Field, problem with { Iterations = 40_000 });

        Assert.True(result.Count < Solve(Field, problem with { Iterations = 0 }).Count);
        AtMost(result.Count, ratio * result.LowerBound, "the count");
    }

    [Theory]
    [InlineData(300)]
    [InlineData(12_000)]
    public void Iterations_and_a_seed_repeat_exactly_on_any_number_of_threads(int sites)
    {
        var (instance, problem) = (RandomInstances.Uniform(sites), Within(300) with { Shape = Shape.Path, Iterations = 20_000, Seed = 7 });
        string Cover(Problem asked, int threads) =>
            string.Join('|', Solver.Solve(instance, asked, threads, null, Stop).Parts.Select(part => string.Join(' ', part.Sites)));

        Assert.Equal(Cover(problem, 1), Cover(problem, 3));
        Assert.NotEqual(Cover(problem, 1), Cover(problem with { Seed = 8 }, 1));
    }

    [Theory]
    [InlineData(600, "seed")]
    [InlineData(12_000, "regions")]
    public void A_round_has_a_branch_for_each_slot_and_a_cover_to_save(int sites, string kind)
    {
        var context = new StepContext(Running.Solve.Prepare(RandomInstances.Uniform(sites), Within(300))) { Width = 3 };
        var fork = Assert.IsType<Outcome.Fork>(Running.Solve.Run(Step.First, context));

        Assert.Equal([kind, kind, kind], fork.Branches.Select(branch => branch.Kind));
        Assert.Equal(fork.Progress?.Count, fork.Best?.Invoke().Count);
    }

    [Fact]
    public void A_stopped_search_returns_its_best_cover_so_far()
    {
        using var stop = new CancellationTokenSource();
        List<Progress> seen = [];
        var result = Solver.Solve(Field, Within(600) with { TimeLimit = TimeSpan.FromHours(1) }, 1, Report, stop.Token);

        Assert.Equal(Status.Feasible, result.Status);
        Assert.InRange(result.Count, seen[^1].LowerBound, seen[^1].Count);

        void Report(Progress progress)
        {
            seen.Add(progress);
            if (seen.Count == 2)
                stop.Cancel();
        }
    }

    [Fact]
    public void It_stops_early_once_the_count_is_proved_and_the_total_has_stopped_falling()
    {
        var result = Solve(RandomInstances.Uniform(60), Within(4_000) with { TimeLimit = TimeSpan.FromHours(1) });

        Assert.Equal((Status.Optimal, 2), (result.Status, result.Count));
    }

    [Fact]
    public void A_finished_tour_does_not_cross_itself()
    {
        var tours = Solve(Field, Within(2500) with { Shape = Shape.Tour, Iterations = 40_000 }).Parts;
        double Turn(Edge edge, int site) => (Field.X[edge.To] - Field.X[edge.From]) * (Field.Y[site] - Field.Y[edge.From])
            - (Field.Y[edge.To] - Field.Y[edge.From]) * (Field.X[site] - Field.X[edge.From]);
        bool Parts(Edge edge, Edge other) => Turn(edge, other.From) * Turn(edge, other.To) < 0;

        Assert.Empty(from tour in tours from a in tour.Edges from b in tour.Edges where Parts(a, b) && Parts(b, a) select (a, b));
    }

    [Fact]
    public void A_number_of_parts_come_out_nearly_equal()
    {
        var result = Solve(Field, new Problem { Shape = Shape.Tour, Depot = "1", Parts = 3, Iterations = 40_000 });

        Assert.Equal(3, result.Count);
        AtMost(result.MaxWeight, 1.03 * result.Parts.Min(part => part.Weights["distance"]), "the longest tour");
    }

    [Fact]
    public void A_number_of_parts_is_shared_among_clusters_as_well_as_a_bound_would_share_them()
    {
        var random = new Random(1);
        var clusters = Instance.FromPoints(
            from cluster in Enumerable.Range(0, 25)
            let centre = (X: 1000 * random.NextDouble(), Y: 1000 * random.NextDouble(), Side: random.Next(10, 80))
            from site in Enumerable.Range(0, 20)
            select (centre.X + centre.Side * random.NextDouble(), centre.Y + centre.Side * random.NextDouble()));
        var bounded = Solve(clusters, Within(200) with { Shape = Shape.Path, Iterations = 60_000 });

        var even = Solve(clusters, new Problem { Shape = Shape.Path, Parts = bounded.Count, Iterations = 60_000 });

        AtMost(even.MaxWeight, 1.01 * bounded.MaxWeight, "the longest path");
    }

    [Theory]
    [InlineData(null)]
    [InlineData("7")]
    public void Trees_share_a_hub_from_the_start(string? depot)
    {
        var result = Solve(RandomInstances.Star(leaves: 2_000), Within(500) with { Depot = depot, Iterations = 0 });

        AtMost(result.Count, 1.1 * result.LowerBound, "the count");
    }

    [Fact]
    public void A_fleet_too_tight_for_any_construction_is_met_by_searching()
    {
        var problem = new Problem { Shape = Shape.Path, Fleet = [new(1500, 5), new(700, 10), new(400, 10)] };

        Assert.Equal(Status.Unsolved, Solve(Field, problem with { Iterations = 0 }).Status);
        Assert.True(Solve(Field, problem with { Iterations = 40_000 }).HasCover);
    }

    [Theory]
    [InlineData(Shape.Tree)]
    [InlineData(Shape.Path)]
    public void An_earlier_cover_is_kept_and_takes_in_new_sites(Shape shape)
    {
        var problem = Within(600) with { Shape = shape };
        var earlier = Solve(Field, problem with { Iterations = 40_000 });
        var again = problem with { Start = Saved(Field, earlier), Iterations = 0 };
        var grown = RandomInstances.Uniform(602);

        Assert.Equal(earlier.Parts.SelectMany(part => part.Edges), Solve(Field, again).Parts.SelectMany(part => part.Edges));
        Assert.InRange(Solve(grown, again).Count, 1, earlier.Count + 2);
    }

    [Fact]
    public void A_start_that_shares_no_site_with_the_input_is_refused()
    {
        var problem = Within(600) with { Start = new SavedCover([new SavedPart(["elsewhere"], [])]) };

        Assert.Equal("start", Assert.Throws<InputException>(() => Solve(Field, problem)).Option);
    }

    internal static SavedCover Saved(Instance instance, Result result) => new([.. result.Parts.Select(part => new SavedPart(
        [.. part.Sites.Select(site => instance.Ids[site])], [.. part.Edges.Select(edge => (instance.Ids[edge.From], instance.Ids[edge.To]))]))]);

    private static Problem Within(double bound) => new() { Bounds = RandomInstances.Bound(bound) };
}
