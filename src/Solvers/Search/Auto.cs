using System.Diagnostics;
using Coppice.Solvers.Bounds;
using Coppice.Solvers.Exact;
using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Rounds;

namespace Coppice.Solvers.Search;

/// <summary>
/// The default algorithm, for every kind of problem. A tiny instance is solved exactly. Any other starts from the best
/// construction, whose guarantee it keeps, and is searched in rounds: a large cover by regions, a small one with several seeds.
/// </summary>
internal sealed class Auto : IAlgorithm
{
    public string Name => Problem.DefaultAlgorithm;

    public Features Supports => Features.Shapes | Features.Objectives | Features.Depots | Features.Limits
        | Features.Directed | Features.OptionalNodes | Features.ParallelArcs | Features.EdgeSites | Features.Districts | Features.NoCrossing;

    public string? Needs(Model model) => null;

    public Outcome Run(Step step, StepContext context)
    {
        var search = new RoundPlanner(context.Model, context);
        return step.Kind switch
        {
            Step.PlanKind => Plan(context, search),
            Step.JoinKind => search.Join(step),
            BoundStep.Kind => search.RunBound(step),
            _ => search.RunBranch(step),
        };
    }

    private static Outcome Plan(StepContext context, RoundPlanner search)
    {
        long started = context.Started ?? Stopwatch.GetTimestamp();
        var model = context.Model;
        if (Feasibility.Check(model, context.Threads) is { } impossible)
            return new Outcome.Finished(impossible);
        var walk = model.Streets is not null && model.Shape.IsRoute() ? WalkStreets(model, context.Stop) : null;
        var result = (walk is null ? null : PostmanCover.Solve(model, walk)) ?? SolveExactly(model, context.Stop);
        return result is null ? search.Begin(started, walk is null ? 0 : LowerBounds.Of(model, walk)) : new Outcome.Finished(result);
    }

    /// <summary>One walk of all the streets may be the answer. If not, it gives a lower bound, and the first cover is cut from it.</summary>
    private static PostmanWalk WalkStreets(Model model, CancellationToken stop)
    {
        var budget = SearchBudget.Of(model.Problem);
        double seconds = PostmanSeconds + PostmanShare * budget.Seconds;
        using var deadline = budget.Deadline(seconds, stop);
        return PostmanWalk.Of(model, WeightedSum.Of(model.Travel), new WorkLimit(seconds, deadline.Token));
    }

    /// <summary>The estimate can be far too low with several weights, so a timed run gives up in time to search instead.</summary>
    private static Result? SolveExactly(Model model, CancellationToken stop)
    {
        var budget = SearchBudget.Of(model.Problem);
        if (Suitability.Objection(new ExactCover(), model) is not null || ExactCover.EstimatedSeconds(model) > FreeSeconds + budget.Seconds)
            return null;
        using var deadline = budget.Deadline(1 + 0.8 * budget.Seconds, stop);
        try
        {
            return ExactCover.Solve(model, deadline.Token, shortest: true);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
