using Coppice.Solvers.Constructions;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Named;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>The best of the covers that can be had without searching. It may not be a valid one yet.</summary>
internal sealed class InitialSolution
{
    /// <summary>Above this many sites, the named algorithms are left out where Path_Min_k's ratio is already certain.</summary>
    private const int AlwaysBuiltUpTo = 20_000;

    private readonly Model model;
    private readonly int threads;
    private readonly double lowerBound, spareSeconds;

    /// <param name="spareSeconds">About how long a slow construction may run.</param>
    public InitialSolution(Model model, double lowerBound, double spareSeconds, int threads, CancellationToken stop)
    {
        (this.model, this.threads, this.lowerBound, this.spareSeconds) = (model, threads, lowerBound, spareSeconds);
        if (model.Problem.Start is { } start)
            Consider(WarmStart.Adapt(model, start));
        foreach (var blend in Blends())
            BuildOwn(MetricClosure.For(model, blend));

        bool suitsPathMinK = new PathMinK().Objection(model) is null;
        if (model.SiteCount > AlwaysBuiltUpTo && suitsPathMinK && ObjectiveValue.Achieved(model) <= PathMinK.Ratio * lowerBound)
        {
            Guarantee = model.Shape == Shape.Tree || TriangleInequality.AllowsShortcuts(model) ? PathMinK.Ratio : null;
            return;
        }
        try
        {
            foreach (var named in Catalogue.All.OfType<NamedAlgorithm>().Where(named => named.Objection(model) is null))
                BuildNamed(named, stop);
        }
        catch (OperationCanceledException)
        {
            // There is a cover already, and a stop asks for no more than the best so far.
        }
    }

    public List<Part> Parts { get; private set; } = [];

    public ObjectiveValue ObjectiveValue { get; private set; } = ObjectiveValue.Worst;

    /// <summary>The least ratio proved for any of the covers, which the best of them therefore has too.</summary>
    public double? Guarantee { get; private set; }

    /// <summary>All the weights together; and for a weak cover each alone, since one bound may serve for every part.</summary>
    private IEnumerable<WeightedSum> Blends()
    {
        var blend = WeightedSum.Of(model);
        return model.Any && blend.Terms.Length > 1 ? [blend, .. model.BoundedOnEdges.Select(WeightedSum.Of)] : [blend];
    }

    private void BuildOwn(MetricClosure closure)
    {
        int[] Sites() => [.. Enumerable.Range(0, model.SiteCount).Where(site => site != model.Depot)];

        if (model.Shape == Shape.Tree)
        {
            int column = closure.Blend.Terms[0].Column;
            var forest = closure.Blend.Terms.Length == 1
                ? MinimumForest.Of(model.Main with { Column = column, Factor = 1 }, threads)
                : MinimumForest.OfShares([.. model.BoundedOnEdges], threads);
            Consider(CutToCount(new ForestSplitConstruction(closure, forest).Cut));
        }

        // A path is a tree too. Its parts are made one at a time, which is what handing out a fleet needs.
        if (model.Shape != Shape.Tree || model.Fleet is not null || model.SiteCap is not null || ObjectiveValue.Achieved(model) > 2 * lowerBound)
            Consider(CutToCount(new GreedyEdgeConstruction(closure, Sites(), threads).Cut).ConvertAll(closure.Realise));

        // Wedges try many long links, which on a network are slow to find.
        double seconds = 2e-6 * model.SiteCount * (model.Parts is null ? 1 : 12);
        if (model.HasDepot && model.Instance is not NetworkInstance && seconds <= spareSeconds)
            Consider(CutToCount(new SweepConstruction(closure, Sites()).Cut).ConvertAll(closure.Realise));
    }

    /// <summary>For a number of parts, bisects on the ceiling that cuts into no more than that.</summary>
    private List<Part> CutToCount(Func<PartLimits, List<Part>> cut)
    {
        var parts = cut(new PartLimits(model));
        if (model.Parts is null || parts.Count > model.MostParts)
            return parts;

        // Every link of a part may be a route, so the first ceiling is found by doubling and not by weighing.
        double low = 0, high = double.PositiveInfinity;
        double ceiling = Math.Max(parts.Select(model.Main.Of).Where(double.IsFinite).Sum() / model.MostParts, 1e-9);
        for (int step = 0; step < 60 && low < high * (1 - 2e-3); step++, ceiling = double.IsFinite(high) ? (low + high) / 2 : 2 * ceiling)
        {
            var attempt = cut(new PartLimits(model, ceiling));
            (low, high, parts) = attempt.Count > model.MostParts ? (ceiling, high, parts) : (low, ceiling, attempt);
        }
        return parts;
    }

    private void BuildNamed(NamedAlgorithm named, CancellationToken stop)
    {
        if (EstimatedSeconds(named) <= spareSeconds && named.Build(model, threads, stop) is { } built)
            Consider(built);
    }

    /// <summary>Zero for those that make only a pass or two over the spanning forest.</summary>
    private double EstimatedSeconds(NamedAlgorithm named) => named switch
    {
        Weak or KTours or StrongChristofides => 1e-6 * model.SiteCount * model.SiteCount * model.Weights.Length,
        MinMax or DifferentBounds => 2e-6 * model.SiteCount,
        _ => 0,
    };

    private void Consider(Built built)
    {
        Consider(built.Parts);
        if (built.Guarantee < (Guarantee ?? double.PositiveInfinity))
            Guarantee = built.Guarantee;
    }

    private void Consider(List<Part> parts)
    {
        var value = ObjectiveValue.Of(model, parts);
        if (value.Beats(ObjectiveValue))
            (Parts, ObjectiveValue) = (parts, value);
    }
}
