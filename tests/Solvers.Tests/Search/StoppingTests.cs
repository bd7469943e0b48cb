using Coppice.Solvers.Constructions;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Disjoint;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Search.Schedules;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Search;

public class StoppingTests
{
    private static readonly CancellationToken Stopped = new(canceled: true);

    [Theory]
    [InlineData(Shape.Tree)]
    [InlineData(Shape.Path)]
    [InlineData(Shape.Tour)]
    public void A_solve_that_is_stopped_before_it_begins_still_gives_a_first_cover(Shape shape)
    {
        var problem = new Problem { Shape = shape, Parts = 10, TimeLimit = TimeSpan.FromHours(1) };
        var result = Solver.Solve(RandomInstances.Lattice(30), problem, 1, null, Stopped);
        Assert.Equal((true, 0), (result.HasCover, result.Iterations));
    }

    [Fact]
    public void Every_construction_heeds_its_closure()
    {
        var model = Model.Of(RandomInstances.Uniform(200), new Problem { Shape = Shape.Tour, Depot = "1", Bounds = RandomInstances.Bound(4000) });
        var closure = MetricClosure.For(model);
        var tour = new GiantTour(closure, model.Sites, 1);
        IConstruction[] constructions =
        [
            new GreedySplit(closure, tour), new OptimalSplit(closure, tour), new SavingsConstruction(closure, 1),
            new SweepConstruction(closure, model.Sites), new ForestSplit(closure, Instances.SpanningForest.Of(model.Instance, 0, 1)),
        ];
        closure.Stop = Stopped;
        Assert.All(constructions, construction => Assert.Throws<OperationCanceledException>(() => construction.Cut(new PartLimits(model))));
    }

    [Fact]
    public void A_giant_tour_heeds_its_closure_on_every_kind_of_instance() => Run(12, random =>
    {
        var model = Model.Of(RandomInstances.Any(random, 50), new Problem { Shape = Shape.Path, Parts = 3 });
        var closure = MetricClosure.For(model);
        closure.Stop = Stopped;
        Assert.Throws<OperationCanceledException>(() => new GiantTour(closure, model.Sites, 1));
    });

    [Fact]
    public void The_set_up_of_districts_can_be_stopped_and_begun_again() => Run(12, random =>
    {
        var model = Model.Of(RandomInstances.Any(random, 50), new Problem { Shape = Shape.District, Bounds = RandomInstances.Bound(100) });

        Assert.Throws<OperationCanceledException>(() => DisjointProblems.For(model, Stopped));
        Assert.Throws<OperationCanceledException>(() => DisjointProblems.For(model, Stop)!.Constructions(Stopped, Stopped).First());
        Assert.Equal(model.SiteCount, InitialSolution.OfDisjoint(model, Stopped, Stopped).Parts.Sum(part => part.Sites.Length));
    });

    [Fact]
    public void A_first_layout_of_cables_can_be_stopped()
    {
        var model = Model.Of(RandomInstances.Uniform(50), new Problem { NoCrossing = true, Depot = "1", Parts = 5 });
        var cables = DisjointProblems.For(model, Stop)!;

        Assert.Throws<OperationCanceledException>(() => cables.Constructions(Stopped, Stopped).First());
        Assert.Single(cables.Constructions(Stopped, Stop));
        Assert.Throws<OperationCanceledException>(() => cables.Constructions(Stopped, Stopped).First());
    }

    [Fact]
    public void A_search_that_is_broken_off_at_any_link_returns_a_cover_that_is_no_worse()
    {
        int brokenOff = 0, improved = 0;
        Run(90, random =>
        {
            var problem = new Problem { Shape = (Shape)random.Next(3), Depot = random.Next(2) == 0 ? "0" : null, Parts = 5 };
            var model = Model.Of(RandomInstances.Lattice(9, random.Next()), problem);
            var first = new InitialSolution(model, () => 0, 0, 1, Stop);
            var closure = new StoppingClosure(MetricClosure.For(model), links: (int)Math.Pow(10, 2 + 3 * random.NextDouble()));
            var parts = SubproblemSearch.For(model).Improve(
                closure, first.Parts, Resources.Of(model), new Goal(model.Objective, 0), new PhaseBudget(40_000, false, Stop), SplitMix64.From(1));

            Assert.Empty(CoverCheck.Of(model, parts));
            Assert.False(first.Value.Beats(ObjectiveValue.Of(model, parts)));
            brokenOff += closure.HasStopped ? 1 : 0;
            improved += closure.HasStopped && ObjectiveValue.Of(model, parts).Beats(first.Value) ? 1 : 0;
        });
        Assert.InRange(brokenOff, 60, 90);
        Assert.InRange(improved, 5, 90);
    }

    [Fact]
    public void A_start_that_there_is_no_time_to_mend_is_dropped_with_a_warning()
    {
        var instance = RandomInstances.Uniform(300);
        var start = new SavedCover([new SavedPart([.. instance.Ids], [.. instance.Ids.Zip(instance.Ids.Skip(1))])]);
        var result = Solver.Solve(instance, new Problem { Shape = Shape.Path, Bounds = RandomInstances.Bound(900), Start = start }, 1, null, Stopped);

        Assert.True(result.HasCover);
        Assert.Contains("so it is not used", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    /// <summary>A network's closure, stopped at one of the links that it is asked for.</summary>
    private sealed class StoppingClosure(MetricClosure real, int links) : MetricClosure(real.Model, real.Blend)
    {
        private int asked;

        public bool HasStopped => asked >= links;

        public override bool Estimates => true;

        public override double Length(int column, int a, int b)
        {
            if (++asked == links)
                Stop = Stopped;
            Stop.ThrowIfCancellationRequested();
            return real.Length(column, a, b);
        }

        public override double Estimate(int column, int a, int b) => real.Estimate(column, a, b);

        public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false) => real.Nearest(sites, count, threads, incoming);

        public override void Expand(int a, int b, List<Edge> edges) => real.Expand(a, b, edges);
    }
}
