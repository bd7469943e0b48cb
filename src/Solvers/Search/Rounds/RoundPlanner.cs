using System.Diagnostics;
using Coppice.Solvers.Bounds;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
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

    /// <summary>On more nodes than this, the quick lower bound is worth a thread of its own beside the first construction.</summary>
    private const int BoundBesideFrom = 20_000;

    private const string StartDropped = "The time was up before the cover to start from was mended, so it is not used; allow more time.";

    private readonly SearchBudget budget = SearchBudget.Of(asked.Problem);
    private readonly BoundSchedule bounds = new(asked);

    /// <summary>The problem with one arc chosen between any two nodes, which the parts are made on.</summary>
    private Model Searched => Disjoint?.Searched ?? ArcSelection.ByShares(asked);

    private IDisjointProblem? Disjoint => DisjointProblems.For(asked);

    /// <summary>The longest round that lowering the total alone can make use of.</summary>
    private double AmpleLength => budget.FromSeconds(Math.Max(ShortestSeconds, AmpleSecondsPerPair * asked.SiteCount * asked.SiteCount));

    /// <param name="started">The timestamp from which the time limit counts.</param>
    /// <param name="proved">A lower bound that is known already.</param>
    public Outcome Begin(long started, double proved = 0)
    {
        var quick = new Lazy<double>(() => Math.Max(proved, LowerBounds.Quick(asked, context.Threads)));
        InitialSolution first = null!;
        Threading.For(2, asked.NodeCount > BoundBesideFrom ? context.Threads : 1, job =>
        {
            if (job == 0)
                _ = quick.Value;
            else
                first = Construct(started, () => quick.Value);
        });
        double used = budget.IsTimed ? Stopwatch.GetElapsedTime(started).TotalSeconds : 0;
        var state = new SearchState(first.Parts, quick.Value, first.Guarantee, first.DroppedStart ? 0 : budget.Total - used);
        var outcome = Next(state, first.Value);
        return first.DroppedStart && outcome is Outcome.Finished { Result: var result }
            ? new Outcome.Finished(result with { Warnings = [.. result.Warnings, StartDropped] })
            : outcome;
    }

    public Outcome RunBranch(Step step) =>
        new Outcome.Output(Branch.Read(step.State).Search(Searched, SearchState.Read(context.Shared, asked), context.Stop).Write());

    public Outcome RunBound(Step step) =>
        new Outcome.Output(BoundStep.Read(step.State).Prove(asked, SearchState.Read(context.Shared, asked), context.Stop).Write());

    public Outcome Join(Step step)
    {
        long started = Stopwatch.GetTimestamp();
        var state = SearchState.Read(context.Shared, asked);
        var round = StepState.Reader(step.State);
        bool bySeeds = round.Value<bool>();
        double length = round.Value<double>();
        var proved = round.Version > 3 && round.Value<bool>() ? BoundStep.Findings.Read(context.Outputs[0]) : null;
        Branch.Findings[] findings = [.. context.Outputs.Skip(proved is null ? 0 : 1).Select(output => Branch.Findings.Read(output, asked))];
        var before = ObjectiveValue.Of(Searched, state.Parts);
        var (parts, value) = (state.Parts, before);
        foreach (var cover in bySeeds ? findings.Select(found => found.Parts) : [[.. findings.SelectMany(found => found.Parts)]])
        {
            if (ObjectiveValue.Of(Searched, cover) is var candidate && candidate.Beats(value))
                (parts, value) = (cover, candidate);
        }
        var crossing = new PhaseBudget(bySeeds ? Recombination.Amount(Searched, budget, length) : 0, budget.IsTimed, context.Stop);
        if (crossing.Spent < 1 && value.IsCover(asked))
        {
            parts = Recombination.Of(Searched, state, parts, findings.Select(found => found.Parts).Append(state.Parts), crossing);
            value = ObjectiveValue.Of(Searched, parts);
        }

        // The last branch had to wait for the thread that the bound was on.
        double longest = Math.Max(findings.Max(found => found.Seconds), findings[^1].Seconds + (proved?.Seconds ?? 0));
        double used = budget.IsTimed ? Math.Max(length / 8, longest) + Stopwatch.GetElapsedTime(started).TotalSeconds : length;
        long moves = state.Moves + crossing.Moves + findings.Sum(found => found.Moves);
        var next = state with
        {
            Parts = parts,
            Left = state.Left - used,
            Round = state.Round + 1,
            Moves = moves,
            IsStalled = value.IsCover(asked) && value.Achieved(asked) >= before.Achieved(asked),
        };
        next = proved is null ? next : bounds.Tightened(next, proved.Memory);
        return Next(next, value, isSettled: IsProved(before, state.LowerBound) && HasStoppedPaying(before, value, length));
    }

    /// <summary>Whether a round that was all spent on the total shows that a further one is not worth its time.</summary>
    private bool HasStoppedPaying(ObjectiveValue before, ObjectiveValue after, double length) => length >= AmpleLength
        || (budget.InSeconds(length) >= TellingSecondsPerSite * asked.SiteCount && after.Total >= before.Total * (1 - LeastGain));

    private bool IsProved(ObjectiveValue value, double lowerBound) => value.Achieved(asked) <= lowerBound * Tolerance.Cautious;

    /// <summary>Finishes, or forks the next round. A proof of the count or the heaviest part does not end the search for a lower total.</summary>
    /// <param name="hasTightened">Whether the work on the bound for the next round is done already.</param>
    private Outcome Next(SearchState state, ObjectiveValue value, bool isSettled = false, bool hasTightened = false)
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

        // With one thread the bound goes first, so that the search gets all the time that it leaves.
        var bound = hasTightened || isProved ? null : bounds.StepFor(state, value, length, budget.IsTimed && regions == 1 ? width : 1);
        if (bound is not null && width == 1)
        {
            var proved = bound.Prove(asked, state, context.Stop);
            return Next(bounds.Tightened(state with { Left = state.Left - proved.Seconds }, proved.Memory), value, hasTightened: true);
        }

        // With more it is the first branch, and the last is shorter by as much.
        Branch[] branches = [.. regions == 1
            ? BySeeds(state, length - Recombination.Amount(Searched, budget, length), budget.IsTimed ? width : 1)
            : ByRegions(state, length, regions, width)];
        if (bound is not null && budget.IsTimed)
            branches[^1] = branches[^1] with { Amount = branches[^1].Amount - bound.Seconds };
        var steps = branches.Select(branch => branch.ToStep(regions == 1 ? Branch.SeedKind : Branch.RegionsKind));
        var join = new Step(Step.JoinKind, StepState.Writer().Value(regions == 1).Value(length).Value(bound is not null).ToArray());
        return new Outcome.Fork([.. bound is null ? steps : steps.Prepend(bound.ToStep())], join, state.Write())
        {
            Progress = isCover ? ProgressOf(state) : null,
            Best = isCover ? () => ResultOf(state) : null,
        };
    }

    private static IEnumerable<Branch> BySeeds(SearchState state, double length, int count) =>
        Enumerable.Range(0, count).Select(seed => new Branch(seed, length, [[.. Enumerable.Range(0, state.Parts.Count)]]));

    private IEnumerable<Branch> ByRegions(SearchState state, double length, int count, int width)
    {
        var regions = new Decomposition(Searched, state.Parts, SplitMix64.From(asked.Problem.Seed ?? 0, state.Round)).Divide(count);
        int branches = Math.Min(width, count);
        double amount = budget.IsTimed ? length : length / branches;
        return Enumerable.Range(0, branches).Select(number =>
            new Branch(number, amount, [.. regions.Where((_, index) => index % branches == number)]));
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

    private InitialSolution Construct(long started, Func<double> lowerBound)
    {
        double spare = FreeSeconds + Math.Min(1, budget.Seconds / 20);

        // With no time to search, the constructions are all that was asked for, and the clock does not cut them short.
        double left = budget is { IsTimed: true, Total: > 0 }
            ? Math.Max(budget.Seconds, LeastConstructionSeconds) - Stopwatch.GetElapsedTime(started).TotalSeconds
            : double.PositiveInfinity;
        using var deadline = budget.Deadline(left, context.Stop);
        return asked.IsDisjoint
            ? InitialSolution.OfDisjoint(asked, deadline.Token, context.Stop)
            : new InitialSolution(Searched, lowerBound, spare, context.Threads, context.Stop, (deadline.Token, left));
    }
}
