using Coppice.Solvers.Forests;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>
/// Bisects on a trial bound B for the heaviest of K trees, and keeps the lightest cover that it meets. It ends when that cover is within
/// the ratio of a rejected B, and so of the optimum; or when the two ends differ by less than the verifier's tolerance.
/// </summary>
/// <remarks>
/// As steps, a round tries at once the values that the next few halvings could ask for, and its join follows the halvings through them.
/// An algorithm may accept one B and reject a larger, but this way the cover is the same for any number of trials in a round.
/// </remarks>
/// <param name="attempt">A cover within <paramref name="ratio"/> times B; or null, which proves that the optimum is above B.</param>
internal sealed class Bisection(Model model, double ratio, Func<double, Attempt?> attempt, int threads, CancellationToken stop)
{
    public const string TrialKind = "trial";

    /// <summary>About how many attempts one solve makes on one thread.</summary>
    public const int UsualTrials = 18;

    /// <summary>Below this many nodes, sending a step away costs more than running it.</summary>
    private const int FanOutFrom = 2000;

    /// <summary>Trials in a round. Three make two halvings, and each further halving takes twice as many.</summary>
    private const int LeastTrials = 3, MostTrials = 31;

    /// <summary>The ends are brought this near even where the ratio is proved sooner. Nearer takes more trials, and barely helps.</summary>
    private const double Near = 1 + 1e-3;

    private const double Indistinguishable = 1 + 1e-10;

    /// <summary>Until some positive B is rejected, each trial is this many times smaller than the last.</summary>
    private const double Descent = 16;

    private const double Rejected = double.PositiveInfinity;

    /// <summary>Whether the input meets the conditions of the algorithm's proof.</summary>
    public Func<bool> EarnsRatio { get; init; } = () => true;

    /// <summary>The whole bisection on the calling thread; null if no B is accepted.</summary>
    public Built? Solve()
    {
        var interval = Begin();
        while (!IsOver(interval))
            interval = interval.After(Try(interval.Middle));
        return Finish(interval);
    }

    public Outcome Run(Step step, StepContext context, Func<Built?, Result> finish)
    {
        if (step.Kind == TrialKind)
        {
            double bound = StepState.Reader(step.State).Value<double>();
            return new Outcome.Output(StepState.Writer().Value(bound).Value(Try(bound)).ToArray());
        }
        if (model.NodeCount < FanOutFrom)
            return new Outcome.Finished(finish(Solve()));

        var interval = step.Kind == Step.PlanKind ? Begin() : StepState.Reader(context.Shared).Value<Interval>();
        var tried = context.Outputs.Select(output => StepState.Reader(output))
            .ToDictionary(output => output.Value<double>(), output => output.Value<double>());
        while (!IsOver(interval) && tried.TryGetValue(interval.Middle, out double heaviest))
            interval = interval.After(heaviest);
        if (IsOver(interval))
            return new Outcome.Finished(finish(Finish(interval)));
        var trials = Middles(interval).Take(Math.Clamp(context.Width, LeastTrials, MostTrials))
            .Select(bound => new Step(TrialKind, StepState.Writer().Value(bound).ToArray()));
        return new Outcome.Fork([.. trials], new Step(Step.JoinKind, []), StepState.Writer().Value(interval).ToArray());
    }

    /// <summary>The values that later halvings may try, the soonest first.</summary>
    private static IEnumerable<double> Middles(Interval whole)
    {
        var intervals = new Queue<Interval>([whole]);
        while (intervals.TryDequeue(out var interval))
        {
            if (!interval.CanHalve)
                continue;
            yield return interval.Middle;
            intervals.Enqueue(interval with { High = interval.Middle });
            intervals.Enqueue(interval with { Low = interval.Middle });
        }
    }

    /// <summary>If there is any cover, there is one with no tree heavier than the whole spanning forest.</summary>
    private Interval Begin()
    {
        if (Try(0) is var heaviest and < Rejected)
            return new Interval(0, 0, 0, heaviest);
        double ample = MinimumForest.Of(model.Main, threads).Lengths.Sum() * Tolerance.Factor;
        return new Interval(0, ample, ample, Try(ample));
    }

    /// <summary>The heaviest tree of the cover for this B, or <see cref="Rejected"/>.</summary>
    private double Try(double bound)
    {
        stop.ThrowIfCancellationRequested();
        return attempt(bound)?.Heaviest ?? Rejected;
    }

    private bool IsOver(Interval interval) => interval.Heaviest == Rejected || !interval.CanHalve
        || (interval.High <= Near * interval.Low && interval.Heaviest <= ratio * interval.Low);

    private Built? Finish(Interval interval) =>
        interval.Heaviest == Rejected ? null : new Built(attempt(interval.Best)!.Parts(), EarnsRatio() ? ratio : null);

    /// <summary>It is stored between steps as it lies in memory, so a change to it needs a new version of the step state.</summary>
    /// <param name="Low">A rejected B.</param>
    /// <param name="High">An accepted B.</param>
    /// <param name="Best">The B that gave the lightest cover so far.</param>
    /// <param name="Heaviest">That cover's heaviest tree.</param>
    private readonly record struct Interval(double Low, double High, double Best, double Heaviest)
    {
        public double Middle => Low == 0 ? High / Descent : Math.Sqrt(Low) * Math.Sqrt(High);

        public bool CanHalve => High > Indistinguishable * Low && Low < Middle && Middle < High;

        /// <param name="heaviest">What the trial of <see cref="Middle"/> gave.</param>
        public Interval After(double heaviest) => heaviest == Rejected ? this with { Low = Middle }
            : heaviest <= Heaviest ? new Interval(Low, Middle, Middle, heaviest)
            : this with { High = Middle };
    }
}
