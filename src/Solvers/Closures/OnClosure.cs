using System.Diagnostics;
using Coppice.Solvers.Exact;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Closures.ClosureParameters;

namespace Coppice.Solvers.Closures;

/// <summary>Runs any algorithm on the <see cref="SiteClosure"/> of a problem. Its steps' states number the sites as the closure does.</summary>
internal sealed class OnClosure(IAlgorithm algorithm) : IAlgorithm
{
    public string Name => algorithm.Name;

    public Features Supports => algorithm.Supports | Features.OptionalNodes | Features.ParallelArcs | Features.Directed;

    private bool Searches => Name == Problem.DefaultAlgorithm;

    /// <summary>The algorithm as it takes this problem: itself, if the network is tiny or if it searches and most nodes are sites.</summary>
    public static IAlgorithm Of(IAlgorithm algorithm, Model model)
    {
        if (!SiteClosure.Suits(model))
            return algorithm;
        bool searches = algorithm.Name == Problem.DefaultAlgorithm, isTiny = Suitability.Objection(new ExactCover(), model) is null;
        bool isDense = model.NodeCount < LeastNodesPerSite * model.SiteCount && (model.Shape == Shape.Tree || model.SiteCount > MostFull);
        return (isTiny && (searches || algorithm is ExactCover)) || (searches && isDense) ? algorithm : new OnClosure(algorithm);
    }

    public string? Needs(Model model) =>
        algorithm is ExactCover && model.Shape == Shape.Tree ? SteinerCover.Objection(model)
        : !Searches && model.SiteCount + model.Depots.Length > SiteClosure.MostTerminals
            ? $"takes at most {Words.Count(SiteClosure.MostTerminals, "site")} among a network's other nodes, not {model.SiteCount:N0}"
        : algorithm.Needs(SiteClosure.Outline(model, algorithm));

    public Outcome Run(Step step, StepContext context)
    {
        long started = context.Started ?? Stopwatch.GetTimestamp();
        var model = context.Model;
        bool isPlan = step.Kind == Step.PlanKind;
        if (isPlan && Unreachable.Reason(model) is { } reason)
            return new Outcome.Finished(Results.Infeasible(model, reason));
        if (isPlan && model.Shape == Shape.Tree && (algorithm is ExactCover || (Searches && IsQuickToProve(model))))
            return new Outcome.Finished(SteinerCover.Solve(model, Searches ? CancellationToken.None : context.Stop));

        // A later step has a cover to save, even if it is told to stop.
        var closure = SiteClosure.Of(model, algorithm, context.Threads, isPlan ? context.Stop : CancellationToken.None);
        return algorithm.Run(step, context with { Model = closure.Model, Started = started })
            .MapResults(result => NoWorseThanStart(model, closure.Restate(result, context.Threads)));
    }

    private static bool IsQuickToProve(Model model) =>
        SteinerCover.Objection(model) is null && SteinerCover.EstimatedSeconds(model) <= SteinerSeconds;

    /// <summary>The links may weigh an earlier cover heavier than the network does, so the search may have let it go for a worse one.</summary>
    private static Result NoWorseThanStart(Model model, Result result)
    {
        if (model.Problem.Start is not { } start || result.Status == Status.Infeasible)
            return result;
        List<Part> parts = [.. start.Parts.Select(new SavedParts(model).Resolve)];
        return CoverCheck.Of(model, parts).Count == 0
            && (!result.HasCover || ObjectiveValue.Of(model, parts).Beats(ObjectiveValue.Of(model, [.. result.Parts])))
            ? Results.Cover(model, parts, result.LowerBound, result.Guarantee) with { Iterations = result.Iterations }
            : result;
    }
}
