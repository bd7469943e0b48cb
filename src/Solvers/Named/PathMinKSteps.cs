using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>Path_Min_k's loop over k as steps: a plan with the one spanning tree, ranges of k, and a join.</summary>
internal static class PathMinKSteps
{
    public const string RangeKind = "k-range";

    /// <summary>Below this many sites, sending a step away costs more than running it.</summary>
    private const int FanOutFrom = 2000;

    private const int LeastRanges = 8;
    private const int MostCountsShown = 400;

    /// <param name="model">A model with one bound, which is on edges.</param>
    /// <param name="lowerBound">Called by the plan, which has the spanning tree at hand.</param>
    /// <param name="finish">Makes the result from the best k's pieces and that lower bound.</param>
    public static Outcome Run(Step step, StepContext context, Model model, Func<double> lowerBound, Func<Pieces, double, Result> finish)
    {
        if (step.Kind == Step.PlanKind)
            return Begin(context, model, lowerBound(), finish);

        var shared = StepState.Reader(context.Shared);
        double bound = shared.Value<double>();
        var plan = new Plan(model, new RootedForest(shared.Array<int>(), shared.Array<int>()), shared.Array<Edge>());
        if (step.Kind == Step.JoinKind)
            return Finish(plan, [.. context.Outputs.SelectMany(output => StepState.Reader(output).Array<int>())], bound, finish);

        var range = StepState.Reader(step.State);
        int[] counts = plan.Counts(range.Value<int>(), range.Value<int>(), context.Stop);
        return new Outcome.Output(StepState.Writer().Array<int>(counts).ToArray());
    }

    /// <summary>The whole algorithm on the calling thread.</summary>
    public static Pieces Solve(Model model, int threads, CancellationToken stop)
    {
        var plan = Plan.Of(model, threads);
        return plan.Best(plan.Counts(0, plan.Deletions.Length + 1, stop));
    }

    private static Outcome Begin(StepContext context, Model model, double lowerBound, Func<Pieces, double, Result> finish)
    {
        var plan = Plan.Of(model, context.Threads);
        int values = plan.Deletions.Length + 1;
        if (model.NodeCount < FanOutFrom || values < 2 * LeastRanges)
            return Finish(plan, plan.Counts(0, values, context.Stop), lowerBound, finish);

        int ranges = Math.Max(LeastRanges, Math.Min(context.Width, values / 64));
        var branches = Enumerable.Range(0, ranges).Select(range => new Step(RangeKind, StepState.Writer()
            .Value((int)((long)values * range / ranges)).Value((int)((long)values * (range + 1) / ranges)).ToArray()));
        var shared = StepState.Writer().Value(lowerBound).Array<int>(plan.Forest.Order).Array<int>(plan.Forest.Parents).Array<Edge>(plan.Deletions);
        return new Outcome.Fork([.. branches], new Step(Step.JoinKind, []), shared.ToArray());
    }

    private static Outcome.Finished Finish(Plan plan, int[] counts, double lowerBound, Func<Pieces, double, Result> finish)
    {
        int firstK = plan.Forest.Parents.AsSpan().Count(-1), every = counts.Length / MostCountsShown + 1, best = Array.IndexOf(counts, counts.Min());
        List<(int, int)> shown = [];
        for (int index = 0; index < counts.Length; index++)
        {
            if (index % every == 0 || index == best)
                shown.Add((firstK + index, counts[index]));
        }
        return new Outcome.Finished(finish(plan.Best(counts), lowerBound) with { CountsByK = shown });
    }

    /// <summary>The pieces of the best k: stretches of the walk around its forest.</summary>
    internal sealed record Pieces(ForestWalk Walk, List<int[]> Stretches)
    {
        public List<Part> Parts() => Stretches.ConvertAll(Walk.PartOf);
    }

    /// <param name="Forest">The minimum spanning forest, which is F_k for the first k.</param>
    /// <param name="Deletions">Its heaviest edges, heaviest first: one for each further k that could do better than the first.</param>
    private sealed record Plan(Model Model, RootedForest Forest, Edge[] Deletions)
    {
        public static Plan Of(Model model, int threads)
        {
            var spanning = MinimumForest.Of(model.Bounded.Single(), threads);
            var forest = RootedForest.Of(model.NodeCount, spanning.Edges);

            // F_k gives at least k pieces, so no k from the first count on can give fewer.
            int useful = new ForestWalk(model, forest).Stretches().Count() - spanning.ComponentCount - 1;
            Edge[] deletions = spanning.Edges[^Math.Max(0, useful)..];
            Array.Reverse(deletions);
            return new Plan(model, forest, deletions);
        }

        /// <summary>
        /// The number of pieces after <paramref name="from"/> deletions, and after each further one short of <paramref name="to"/>.
        /// </summary>
        public int[] Counts(int from, int to, CancellationToken stop)
        {
            var counter = new PathMinKCounter(Model, Model.Bounded.Single(), Forest.Without(Deletions.AsSpan(0, from)));
            int[] counts = new int[to - from];
            counts[0] = counter.Count;
            for (int index = 1; index < counts.Length; index++)
            {
                stop.ThrowIfCancellationRequested();
                counter.Delete(Deletions[from + index - 1]);
                counts[index] = counter.Count;
            }
            return counts;
        }

        public Pieces Best(int[] counts)
        {
            var forest = Forest.Without(Deletions.AsSpan(0, Array.IndexOf(counts, counts.Min())));
            var walk = new ForestWalk(Model, forest);
            return new Pieces(walk, [.. walk.Stretches().Select(stretch => forest.Order[stretch])]);
        }
    }
}
