using Coppice.Solvers.Bounds;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Exact;

/// <summary>
/// The optimum, for every kind of problem: the lightest part for each set of sites, and then the best division into sets.
/// Among covers with the fewest parts it takes the one of least total weight.
/// </summary>
internal sealed class ExactCover : IAlgorithm
{
    private const int MostSites = 16;
    private const int MostSitesWithSeveralWeights = 10;

    public string Name => "exact";

    /// <summary>
    /// Whether the instance is small enough. A bound on sites, or on a duration at a speed, is not a further weight.
    /// </summary>
    public static bool Takes(Model model) => model.SiteCount <= (HasSeveralWeights(model) ? MostSitesWithSeveralWeights : MostSites);

    /// <summary>
    /// About how long <see cref="Solve"/> takes. With several weights this is typical; weights that pull against each other can
    /// take fifty times as long.
    /// </summary>
    public static double EstimatedSeconds(Model model)
    {
        int size = model.SiteCount, divisions = (model.Parts is null ? 1 : size / 2) * (model.Fleet is null ? 1 : 2);
        double parts = HasSeveralWeights(model)
            ? 2e-7 * model.Weights.Length * Math.Pow(4, size)
            : 4e-9 * size * size * Math.Pow(2, size);
        return parts + 3e-9 * divisions * Math.Pow(3, size);
    }

    /// <summary>An optimal cover, or the proof that there is none. The model is one that it <see cref="Takes"/>.</summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static Result Solve(Model model, CancellationToken stop)
    {
        var parts = new LightestParts(model, stop);
        var partition = new Partition(model, parts.Loads, stop);
        var sets = model.Parts is null
            ? partition.Fewest(double.PositiveInfinity, model.Fleet, model.MostParts)
            : partition.Evenest();
        if (sets is null)
            return Results.Infeasible(model, Reasons.Impossible(model, threads: 1) ?? WhyNone(model, parts.Loads, partition));
        List<Part> cover = [.. sets.OrderBy(SiteSets.First).Select(parts.Build)];
        return Results.Cover(model, cover, model.Parts is null ? cover.Count : cover.Max(model.Main.Of), guarantee: 1);
    }

    public string? Objection(Model model) => Takes(model) ? null
        : $"takes at most {MostSites} sites, or {MostSitesWithSeveralWeights} with several weights, not {model.SiteCount:N0}";

    public Outcome Run(Step step, StepContext context) => new Outcome.Finished(Solve(context.Model, context.Stop));

    private static bool HasSeveralWeights(Model model) => model.Columns.Count() > 1;

    private static string WhyNone(Model model, double[] loads, Partition partition)
    {
        double largest = (model.Fleet?[0] ?? double.MaxValue / 2) * Weight.WorkingSlack;
        int served = Enumerable.Range(0, loads.Length).Where(set => loads[set] <= largest)
            .Aggregate(SiteSets.Of(model.Depot), (a, b) => a | b);
        if (served != loads.Length - 1)
            return $"No part can serve {Reasons.Named(model, SiteSets.Sites(loads.Length - 1 & ~served))}{Reasons.Within(model)}.";
        int needed = partition.Fewest(largest, null, model.SiteCount)?.Count ?? model.SiteCount + 1;
        return Reasons.TooFew(model, Math.Max(needed, model.MostParts + 1));
    }
}
