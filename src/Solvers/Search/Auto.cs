using System.Diagnostics;
using Coppice.Solvers.Bounds;
using Coppice.Solvers.Exact;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Search;

/// <summary>
/// The default algorithm, for every kind of problem. A tiny instance is solved exactly. Any other starts from the best
/// construction, whose guarantee it keeps, and is searched in rounds: a large cover by regions, a small one with several seeds.
/// </summary>
internal sealed class Auto : IAlgorithm
{
    /// <summary>What an exact solve or a slow construction may take even with no time to search.</summary>
    private const double FreeSeconds = 0.03;

    /// <summary>The effort on the lower bound after a round, against that round's length.</summary>
    private const double BoundShare = 0.25;

    /// <summary>A repeatable run cannot ask the runner how wide it is, so it always divides a large cover for this many.</summary>
    private const int RepeatableWidth = 4;

    public string Name => Problem.DefaultAlgorithm;

    public string? Objection(Model model) => null;

    public Outcome Run(Step step, StepContext context) => step.Kind switch
    {
        Step.PlanKind => Plan(context),
        Step.JoinKind => Join(step, context),
        _ => new Outcome.Output(Branch.Read(step.State).Search(context.Model, SearchState.Read(context.Shared), context.Stop).Write()),
    };

    private static Outcome Plan(StepContext context)
    {
        long started = Stopwatch.GetTimestamp();
        var model = context.Model;
        var allowance = SearchBudget.Of(model.Problem);
        if (Reasons.Impossible(model, context.Threads) is { } reason)
            return new Outcome.Finished(Results.Infeasible(model, reason));
        if (SolveExactly(context, allowance) is { } optimum)
            return new Outcome.Finished(optimum);

        double lowerBound = LowerBounds.Quick(model, context.Threads);
        var opening = new InitialSolution(model, lowerBound, FreeSeconds + Math.Min(1, allowance.Seconds / 20), context.Threads, context.Stop);
        double used = allowance.IsTimed ? Stopwatch.GetElapsedTime(started).TotalSeconds : 0;
        return Next(context, new SearchState(opening.Parts, lowerBound, opening.Guarantee, allowance.Total - used), opening.ObjectiveValue);
    }

    /// <summary>The estimate can be far too low with several weights, so a timed run gives up in time to search instead.</summary>
    private static Result? SolveExactly(StepContext context, SearchBudget allowance)
    {
        if (!ExactCover.Takes(context.Model) || ExactCover.EstimatedSeconds(context.Model) > FreeSeconds + allowance.Seconds)
            return null;
        using var deadline = Deadline(context, allowance, 1 + 0.8 * allowance.Seconds);
        try
        {
            return ExactCover.Solve(context.Model, deadline.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>A repeatable run has none, since the clock must not change its answer.</summary>
    private static CancellationTokenSource Deadline(StepContext context, SearchBudget allowance, double seconds)
    {
        var deadline = CancellationTokenSource.CreateLinkedTokenSource(context.Stop);
        if (allowance.IsTimed)
            deadline.CancelAfter((int)Math.Min(int.MaxValue, 1000 * seconds));
        return deadline;
    }

    private static Outcome Join(Step step, StepContext context)
    {
        long started = Stopwatch.GetTimestamp();
        var model = context.Model;
        var allowance = SearchBudget.Of(model.Problem);
        var state = SearchState.Read(context.Shared);
        var round = StepState.Reader(step.State);
        var (bySeeds, length) = (round.Value<bool>(), round.Value<double>());
        Branch.Findings[] findings = [.. context.Outputs.Select(Branch.Findings.Read)];

        var (parts, value) = (state.Parts, ObjectiveValue.Of(model, state.Parts));
        foreach (var cover in bySeeds ? findings.Select(found => found.Parts) : [[.. findings.SelectMany(found => found.Parts)]])
        {
            if (ObjectiveValue.Of(model, cover) is var candidate && candidate.Beats(value))
                (parts, value) = (cover, candidate);
        }

        // The bound starts afresh each time, so it is worth working on only while rounds grow.
        bool growing = state.Round == 0 || length > allowance.Total - state.Left;
        double effort = growing ? allowance.InSeconds(Math.Min(BoundShare * length, (state.Left - length) / 2)) : 0;
        double lowerBound = Tighten(context, state.LowerBound, value, effort, allowance);
        double used = allowance.IsTimed
            ? Math.Max(length / 8, findings.Max(found => found.Seconds)) + Stopwatch.GetElapsedTime(started).TotalSeconds
            : length;
        long moves = state.Moves + findings.Sum(found => found.Moves);
        return Next(context, new SearchState(parts, lowerBound, state.Guarantee, state.Left - used, state.Round + 1, moves), value);
    }

    private static double Tighten(StepContext context, double lowerBound, ObjectiveValue value, double effort, SearchBudget allowance)
    {
        if (effort <= 0 || IsOptimal(context.Model, value, lowerBound) || context.Stop.IsCancellationRequested)
            return lowerBound;
        using var deadline = Deadline(context, allowance, 2 * effort);
        return Math.Max(lowerBound, LowerBounds.Tight(context.Model, value.Achieved(context.Model), effort, deadline.Token));
    }

    private static bool IsOptimal(Model model, ObjectiveValue value, double lowerBound) => value.Achieved(model) <= lowerBound * Weight.WorkingSlack;

    /// <summary>Finishes, or forks the next round. A cover that is optimal as constructed still gets one round, to tidy it.</summary>
    private static Outcome Next(StepContext context, SearchState state, ObjectiveValue value)
    {
        var model = context.Model;
        var allowance = SearchBudget.Of(model.Problem);
        bool settled = state.Round > 0 && IsOptimal(model, value, state.LowerBound);
        bool hopeless = !value.IsCover(model) && Reasons.NoCover(model, state.LowerBound).Status == Status.Infeasible;
        if (settled || hopeless || allowance.IsSpent(state.Left) || context.Stop.IsCancellationRequested)
            return new Outcome.Finished(value.IsCover(model) ? ResultOf(model, state) : Reasons.NoCover(model, state.LowerBound));

        // Parts that do not fit may need sites or stock from anywhere, so until they do the cover is one region.
        int width = allowance.IsTimed ? context.Width : RepeatableWidth;
        int regions = value.Overload > 0 ? 1 : Decomposition.CountFor(model.SiteCount, state.Parts.Count, width);
        double length = allowance.Round(state.Left, (double)model.SiteCount / (allowance.IsTimed ? Math.Min(regions, width) : 1));
        var branches = regions == 1 ? Seeds(state, length, allowance.IsTimed ? width : 1) : ByRegions(model, state, length, regions, width);
        return new Outcome.Fork([.. branches], new Step(Step.JoinKind, StepState.Writer().Value(regions == 1).Value(length).ToArray()), state.Write())
        {
            Progress = value.IsCover(model) ? new Progress(state.Parts.Count, state.Parts.Max(model.Main.Of), state.LowerBound) { TotalWeight = value.Total } : null,
            Best = value.IsCover(model) ? () => ResultOf(model, state) : null,
        };
    }

    private static IEnumerable<Step> Seeds(SearchState state, double length, int count) =>
        Enumerable.Range(0, count).Select(seed => new Branch(seed, length, [[.. Enumerable.Range(0, state.Parts.Count)]]).ToStep(Branch.SeedKind));

    private static IEnumerable<Step> ByRegions(Model model, SearchState state, double length, int count, int width)
    {
        var regions = new Decomposition(model, state.Parts, SplitMix64.From(model.Problem.Seed ?? 0, state.Round)).Divide(count);
        int branches = Math.Min(width, count);
        double amount = SearchBudget.Of(model.Problem).IsTimed ? length : length / branches;
        return Enumerable.Range(0, branches).Select(number =>
            new Branch(number, amount, [.. regions.Where((_, index) => index % branches == number)]).ToStep(Branch.RegionsKind));
    }

    private static Result ResultOf(Model model, SearchState state) =>
        Results.Cover(model, state.Parts, state.LowerBound, state.Guarantee) with { Iterations = state.Moves / SearchBudget.MovesPerIteration };
}
