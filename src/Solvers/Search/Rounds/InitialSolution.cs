using Coppice.Solvers.Constructions;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Named;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Disjoint;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>The best of the covers that can be had without searching. It may not be a valid one yet.</summary>
internal sealed class InitialSolution
{
    /// <summary>Above this many nodes, the named algorithms are left out where the best of their ratios is already certain.</summary>
    private const int AlwaysBuiltUpTo = 20_000;

    /// <summary>A construction that makes short parts gains more than the search would in its time, so it may take this many times as long.</summary>
    private const double ForShortParts = 4;

    /// <summary>Where the giant tour may take more than this share of the time that is left, a quicker one is made.</summary>
    private const double GiantTourShare = 0.4;

    /// <summary>A first tour that is a fifth shorter than the quickest is worth ending this long after the time limit.</summary>
    private const double OvertimeSeconds = 0.75;

    /// <summary>A walk through all of a network's nodes makes a good tour of the sites where they are at least this share of them.</summary>
    private const double LeastShareForWalk = 0.8;

    private readonly Model model;
    private readonly int threads;
    private readonly Func<double> lowerBound = () => 0;
    private readonly double spareSeconds, secondsLeft;
    private readonly CancellationToken deadline, stop, graceOver;

    /// <param name="lowerBound">It is not asked for until there is a first cover, so another thread may still be proving it.</param>
    /// <param name="spareSeconds">About how long a slow construction may run.</param>
    /// <param name="timeUp">A token that is cancelled at the time limit and with <paramref name="stop"/>, and the seconds until then.</param>
    /// <exception cref="OperationCanceledException">It was stopped, and even the first construction would have taken too long.</exception>
    public InitialSolution(
        Model model, Func<double> lowerBound, double spareSeconds, int threads, CancellationToken stop, (CancellationToken, double)? timeUp = null)
    {
        this.model = model;
        this.threads = threads;
        this.lowerBound = lowerBound;
        this.spareSeconds = spareSeconds;
        (deadline, secondsLeft) = timeUp ?? (stop, double.PositiveInfinity);
        this.stop = stop;
        using var grace = new Grace(model, stop);
        graceOver = grace.Over;
        if (model.Problem.Start is { } start)
        {
            Attempt(() => Consider(WarmStart.Adapt(model, start, deadline)));
            DroppedStart = Parts.Count == 0;
        }
        Attempt(() =>
        {
            foreach (var blend in Blends())
                Construct(MetricClosure.For(model, blend));
            ConsiderNamed();
        });
        if (Parts.Count == 0)
            throw new OperationCanceledException(stop);
    }

    /// <summary>For a problem with constructions of its own.</summary>
    public InitialSolution(Model model, IEnumerable<List<Part>> covers)
    {
        this.model = model;
        Attempt(() =>
        {
            foreach (var parts in covers)
                Consider(parts);
        });
        if (Parts.Count == 0)
            throw new OperationCanceledException();
    }

    /// <summary>Whether the time was up before the cover to start from had been mended.</summary>
    public bool DroppedStart { get; }

    public List<Part> Parts { get; private set; } = [];

    public ObjectiveValue Value { get; private set; } = ObjectiveValue.Worst;

    /// <summary>The least ratio proved for any of the covers, which the best of them therefore has too.</summary>
    public double? Guarantee { get; private set; }

    /// <summary>On a network the search is slow to set up, and so has less time to give away.</summary>
    private double SecondsForShortParts => (model.Instance is NetworkInstance ? 1 : ForShortParts) * spareSeconds;

    /// <summary>For districts and cables, whose set-up is part of the work on the first cover.</summary>
    /// <param name="deadline">Cancelled at the time limit, and with <paramref name="stop"/>.</param>
    /// <exception cref="OperationCanceledException">It was stopped, and the first cover would have taken too long.</exception>
    public static InitialSolution OfDisjoint(Model asked, CancellationToken deadline, CancellationToken stop)
    {
        using var grace = new Grace(asked, stop);
        var problem = DisjointProblems.For(asked, grace.Over)!;
        return new InitialSolution(problem.Searched, problem.Constructions(deadline, grace.Over));
    }

    private static void Attempt(Action consider)
    {
        try
        {
            consider();
        }
        catch (OperationCanceledException)
        {
            // A stop asks for no more than the best so far.
        }
    }

    /// <summary>All the weights together; and for a weak cover each alone, since one bound may serve for every part.</summary>
    private IEnumerable<WeightedSum> Blends()
    {
        var blend = WeightedSum.Of(model);
        return model.Any && blend.Terms.Length > 1 ? [blend, .. model.BoundedOnEdges.Select(WeightedSum.Of)] : [blend];
    }

    /// <summary>Those that suit the problem and are worth their time, each prepared only when the one before has been considered.</summary>
    private IEnumerable<IConstruction> Constructions(MetricClosure closure)
    {
        if (model.IsWithin(ForestSplit.Supports))
        {
            var terms = closure.Blend.Terms;
            yield return new ForestSplit(closure, terms.Length == 1
                ? SpanningForest.Of(model.Instance, terms[0].Column, threads)
                : MinimumForest.OfShares([.. model.BoundedOnEdges], threads));
        }

        // For trees a giant tour pays where parts must be filled one at a time, or where the forest has split badly.
        bool fillsParts = model.Fleet is not null || model.Weights.Any(weight => weight is { IsBounded: true, IsOnEdges: false });
        if (model.IsWithin(GreedySplit.Supports) && (model.Shape != Shape.Tree || fillsParts || Value.Achieved(model) > 2 * lowerBound()))
        {
            foreach (var tour in Tours(closure))
            {
                yield return new GreedySplit(closure, tour);
                if (model.IsWithin(OptimalSplit.Supports) && OptimalSplit.EstimatedSeconds(closure, Parts) <= SecondsForShortParts)
                    yield return new OptimalSplit(closure, tour);
            }
        }
        if (model.IsWithin(SavingsConstruction.Supports) && model.HasDepot
            && SavingsConstruction.EstimatedSeconds(model) <= ForShortParts * spareSeconds)
            yield return new SavingsConstruction(closure, threads);

        // A sweep tries many long links, which on a network are slow to find.
        double seconds = 2e-6 * model.NodeCount * (model.Objective == Objective.Heaviest ? 12 : 1);
        if (model.IsWithin(SweepConstruction.Supports) && model is { HasDepot: true, Instance: not NetworkInstance } && seconds <= spareSeconds)
            yield return new SweepConstruction(closure, model.Sites);
    }

    private IEnumerable<GiantTour> Tours(MetricClosure closure)
    {
        if (closure is StreetClosure streets)
        {
            yield return new GiantTour(closure, streets.Face(PostmanWalk.Of(model, closure.Blend, new WorkLimit(spareSeconds, stop)).Order));
            yield break;
        }
        double seconds = GiantTour.EstimatedSeconds(model);
        bool isShortOfTime = !Value.IsCover(model) && model.NodeCount > Grace.AlwaysFinishedUpTo && seconds > GiantTourShare * secondsLeft;
        bool Affords(double quicker) => !isShortOfTime || quicker < secondsLeft + OvertimeSeconds;
        bool suitsWalk = model.Instance is NetworkInstance { IsDirected: false } && model.SiteCount >= LeastShareForWalk * model.NodeCount;
        bool walks = (suitsWalk || isShortOfTime) && model.Instance is NetworkInstance && Affords(GiantTour.WalkSecondsPerNode * model.NodeCount);
        bool byCells = isShortOfTime && model is { Instance: PointInstance, SiteCount: > 1 } && Affords(CellTour.EstimatedSeconds(model, threads));
        if (walks)
            yield return GiantTour.AlongWalk(closure, deadline);
        else if (byCells)
            yield return CellTour.Of(closure, threads);
        else if (isShortOfTime)
            yield return GiantTour.RoundForest(closure, threads);

        // The greedy tour seldom beats a good one by much, so it follows that only where it is cheap.
        bool hasGoodCover = ((walks && suitsWalk) || byCells) && Value.IsCover(model);
        if (!hasGoodCover || seconds <= SecondsForShortParts)
            yield return new GiantTour(closure, model.Sites, threads);
    }

    private void Construct(MetricClosure closure)
    {
        HeedDeadline(closure);
        foreach (var construction in Constructions(closure))
        {
            var parts = construction.Cut(new PartLimits(model));
            if (model.Objective == Objective.Heaviest && parts.Count <= model.MaxParts)
            {
                closure.Stop = Parts.Count == 0 ? stop : deadline;
                parts = EvenCut.Of(construction, closure, parts, deadline);
                closure.Stop = Parts.Count == 0 ? graceOver : deadline;
            }
            Consider(construction.MakesLinks ? DepotAssignment.WithinLimits(closure, parts).ConvertAll(closure.Realise) : parts);
            HeedDeadline(closure);
        }
    }

    /// <summary>The time limit stops nothing until there are parts to return.</summary>
    private void HeedDeadline(MetricClosure closure)
    {
        closure.Stop = Parts.Count == 0 ? graceOver : deadline;
        closure.Stop.ThrowIfCancellationRequested();
    }

    private void ConsiderNamed()
    {
        var suited = NamedAlgorithms.All.Where(named => Suitability.Objection(named, model) is null).ToList();
        double least = suited.OfType<KhaniSalavatipour>().Any() ? KhaniSalavatipour.CountRatio : PathMinK.Ratio;
        if (model.NodeCount > AlwaysBuiltUpTo && suited.OfType<PathMinK>().Any() && Value.Achieved(model) <= least * lowerBound())
        {
            bool earned = model.Shape == Shape.Tree || TriangleInequality.AllowsShortcuts(model);
            Guarantee = NamedAlgorithm.AsWritten(model, earned ? least : null);
            return;
        }
        foreach (var named in suited.Where(named => named.EstimatedSeconds(model) <= spareSeconds))
        {
            if (named.Build(model, threads, deadline) is not { } built)
                continue;
            Consider(built.Parts);
            if (NamedAlgorithm.AsWritten(model, built.Guarantee) is { } ratio && ratio < (Guarantee ?? double.PositiveInfinity))
                Guarantee = ratio;
        }
    }

    private void Consider(List<Part> parts)
    {
        var value = ObjectiveValue.Of(model, parts);
        if (value.Beats(Value))
            (Parts, Value) = (parts, value);
    }
}
