using System.Diagnostics;
using Coppice.Solvers.Bounds;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Disjoint;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Rounds;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>The steps of the search: it forks a round into branches, joins what they find, and decides whether another round follows.</summary>
/// <param name="asked">The problem, which lower bounds and reasons are about.</param>
internal sealed class RoundPlanner(Model asked, StepContext context)
{
    /// <summary>A repeatable run cannot ask the runner how wide it is, so it always divides a large cover for this many.</summary>
    private const int RepeatableWidth = 4;

    /// <summary>Under a shorter limit the constructions still get this long, so that a slow start of the process costs no cover.</summary>
    private const double LeastConstructionSeconds = 0.75;

    /// <summary>What it takes to set up the lower bounds again for each node; a smaller effort would be spent on that alone.</summary>
    private const double BoundSetupSeconds = 3e-7;

    private const string StartDropped = "The time was up before the cover to start from was mended, so it is not used; allow more time.";

    private readonly SearchBudget budget = SearchBudget.Of(asked.Problem);

    /// <summary>The problem with one arc chosen between any two nodes, which the parts are made on.</summary>
    private Model Searched => Disjoint?.Searched ?? ArcSelection.ByShares(asked);

    private IDisjointProblem? Disjoint => DisjointProblems.For(asked);

    /// <summary>The longest round that lowering the total alone can make use of.</summary>
    private double AmpleLength => budget.FromSeconds(Math.Max(ShortestSeconds, AmpleSecondsPerPair * asked.SiteCount * asked.SiteCount));

    /// <param name="started">The timestamp from which the time limit counts.</param>
    /// <param name="proved">A lower bound that is known already.</param>
    public Outcome Begin(long started, double proved = 0)
    {
        double lowerBound = Math.Max(proved, LowerBounds.Quick(asked, context.Threads));
        double spare = FreeSeconds + Math.Min(1, budget.Seconds / 20);

        // With no time to search, the constructions are all that was asked for, and the clock does not cut them short.
        double left = budget is { IsTimed: true, Total: > 0 }
            ? Math.Max(budget.Seconds, LeastConstructionSeconds) - Stopwatch.GetElapsedTime(started).TotalSeconds
            : double.PositiveInfinity;
        using var deadline = budget.Deadline(left, context.Stop);
        var first = Disjoint is { } disjoint
            ? new InitialSolution(Searched, disjoint.Constructions(deadline.Token))
            : new InitialSolution(Searched, lowerBound, spare, context.Threads, context.Stop, (deadline.Token, left));
        double used = budget.IsTimed ? Stopwatch.GetElapsedTime(started).TotalSeconds : 0;
        var state = new SearchState(first.Parts, lowerBound, first.Guarantee, first.DroppedStart ? 0 : budget.Total - used);
        var outcome = Next(state, first.Value);
        return first.DroppedStart && outcome is Outcome.Finished { Result: var result }
            ? new Outcome.Finished(result with { Warnings = [.. result.Warnings, StartDropped] })
            : outcome;
    }

    public Outcome RunBranch(Step step) =>
        new Outcome.Output(Branch.Read(step.State).Search(Searched, SearchState.Read(context.Shared, asked), context.Stop).Write());

    public Outcome Join(Step step)
    {
        long started = Stopwatch.GetTimestamp();
        var state = SearchState.Read(context.Shared, asked);
        var round = StepState.Reader(step.State);
        bool bySeeds = round.Value<bool>();
        double length = round.Value<double>();
        Branch.Findings[] findings = [.. context.Outputs.Select(output => Branch.Findings.Read(output, asked))];
        var before = ObjectiveValue.Of(Searched, state.Parts);
        var (parts, value) = (state.Parts, before);
        foreach (var cover in bySeeds ? findings.Select(found => found.Parts) : [[.. findings.SelectMany(found => found.Parts)]])
        {
            if (ObjectiveValue.Of(Searched, cover) is var candidate && candidate.Beats(value))
                (parts, value) = (cover, candidate);
        }

        // The bound starts afresh each time, so it is worth working on only while rounds grow.
        bool growing = state.Round == 0 || length > budget.Total - state.Left;
        double effort = growing ? budget.InSeconds(Math.Min(BoundShare * length, (state.Left - length) / 2)) : 0;
        double lowerBound = Tighten(state.LowerBound, value, effort);
        double used = budget.IsTimed
            ? Math.Max(length / 8, findings.Max(found => found.Seconds)) + Stopwatch.GetElapsedTime(started).TotalSeconds
            : length;
        long moves = state.Moves + findings.Sum(found => found.Moves);
        var next = new SearchState(parts, lowerBound, state.Guarantee, state.Left - used, state.Round + 1, moves)
        {
            IsStalled = value.IsCover(asked) && value.Achieved(asked) >= before.Achieved(asked),
        };
        return Next(next, value, isSettled: IsProved(before, state.LowerBound) && HasStoppedPaying(before, value, length));
    }

    /// <summary>Whether a round that was all spent on the total shows that a further one is not worth its time.</summary>
    private bool HasStoppedPaying(ObjectiveValue before, ObjectiveValue after, double length) => length >= AmpleLength
        || (budget.InSeconds(length) >= TellingSecondsPerSite * asked.SiteCount && after.Total >= before.Total * (1 - LeastGain));

    private bool IsProved(ObjectiveValue value, double lowerBound) => value.Achieved(asked) <= lowerBound * Tolerance.Cautious;

    private double Tighten(double lowerBound, ObjectiveValue value, double effort)
    {
        if (effort <= BoundSetupSeconds * asked.NodeCount || IsProved(value, lowerBound) || context.Stop.IsCancellationRequested)
            return lowerBound;
        using var deadline = budget.Deadline(2 * effort, context.Stop);
        return Math.Max(lowerBound, LowerBounds.Tight(asked, value.Achieved(asked), effort, deadline.Token));
    }

    /// <summary>Finishes, or forks the next round. A proof of the count or the heaviest part does not end the search for a lower total.</summary>
    private Outcome Next(SearchState state, ObjectiveValue value, bool isSettled = false)
    {
        bool isCover = value.IsCover(asked);
        bool isProved = IsProved(value, state.LowerBound);

        // The total is proved too where it is the objective, or where the only part is the heaviest.
        bool provesTotal = asked.Objective == Objective.Total || asked is { Objective: Objective.Heaviest, MaxParts: 1, Main.IsOnEdges: true };
        bool settled = isSettled || (isProved && provesTotal);
        bool hopeless = !isCover && Feasibility.NoCover(asked, state.LowerBound).Status == Status.Infeasible;
        if (settled || hopeless || budget.IsSpent(state.Left) || context.Stop.IsCancellationRequested)
            return new Outcome.Finished(isCover ? ResultOf(state) : Feasibility.NoCover(asked, state.LowerBound));

        // Parts that do not fit may need sites, vehicles or depots from anywhere, so until they do the cover is one region.
        // So are cables, since those of two regions could come to cross.
        int width = budget.IsTimed ? context.Width : RepeatableWidth;
        bool divides = !asked.Problem.NoCrossing && (isCover || (value.Violation == 0 && asked.DepotLimits is null));
        int regions = divides ? Decomposition.CountFor(asked.SiteCount, state.Parts.Count, width) : 1;
        double length = budget.Round(state.Left, (double)asked.NodeCount / (budget.IsTimed ? Math.Min(regions, width) : 1));
        if (isProved)
            length = Math.Min(length, AmpleLength);
        var branches = regions == 1 ? BySeeds(state, length, budget.IsTimed ? width : 1) : ByRegions(state, length, regions, width);
        var join = new Step(Step.JoinKind, StepState.Writer().Value(regions == 1).Value(length).ToArray());
        return new Outcome.Fork([.. branches], join, state.Write())
        {
            Progress = isCover ? ProgressOf(state) : null,
            Best = isCover ? () => ResultOf(state) : null,
        };
    }

    private static IEnumerable<Step> BySeeds(SearchState state, double length, int count) =>
        Enumerable.Range(0, count).Select(seed => new Branch(seed, length, [[.. Enumerable.Range(0, state.Parts.Count)]]).ToStep(Branch.SeedKind));

    private IEnumerable<Step> ByRegions(SearchState state, double length, int count, int width)
    {
        var regions = new Decomposition(Searched, state.Parts, SplitMix64.From(asked.Problem.Seed ?? 0, state.Round)).Divide(count);
        int branches = Math.Min(width, count);
        double amount = budget.IsTimed ? length : length / branches;
        return Enumerable.Range(0, branches).Select(number =>
            new Branch(number, amount, [.. regions.Where((_, index) => index % branches == number)]).ToStep(Branch.RegionsKind));
    }

    private Progress ProgressOf(SearchState state)
    {
        var (model, parts) = Realised(state);
        double[] weights = [.. parts.Select(model.Main.Of)];
        return new Progress(weights.Length, weights.Max(), state.LowerBound) { TotalWeight = weights.Sum() };
    }

    private Result ResultOf(SearchState state)
    {
        var (model, parts) = Realised(state);
        return Results.Cover(model, parts, state.LowerBound, state.Guarantee) with { Iterations = state.Moves / SearchBudget.MovesPerIteration };
    }

    private (Model Model, List<Part> Parts) Realised(SearchState state) =>
        Disjoint is { } disjoint ? (disjoint.Weighed, disjoint.Realise(state.Parts)) : (Searched, state.Parts);
}
