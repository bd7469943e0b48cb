using Coppice.Solvers.Bounds;
using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Exact;

/// <summary>
/// The optimum of a tiny problem: the lightest part for each set of sites, and then the best division into sets.
/// Among covers with the fewest parts it takes the one of least total weight.
/// </summary>
internal sealed class ExactCover : IAlgorithm
{
    private const int MostNodes = 16;
    private const int MostNodesWithSeveralWeights = 10;

    /// <summary>Where edges are covered: the most of those, with one weight and with several, and the most in the whole network.</summary>
    private const int MostStreets = 14, MostStreetsWithSeveralWeights = 10, MostStreetsInAll = 60;

    public string Name => "exact";

    public Features Supports => Features.Shapes | Features.Objectives | Features.Depots | Features.Limits
        | Features.Directed | Features.OptionalNodes | Features.ParallelArcs | Features.EdgeSites | Features.Districts | Features.NoCrossing;

    /// <summary>
    /// About how long <see cref="Solve"/> takes. With several weights this is typical; weights that pull against each other can
    /// take fifty times as long.
    /// </summary>
    public static double EstimatedSeconds(Model model)
    {
        if (model.Problem.NoCrossing)
            return CableSearch.EstimatedSeconds(model);
        int nodes = model.Streets is null ? model.NodeCount : model.SiteCount;
        double parts = model is { Streets: not null, Shape: Shape.District } ? StreetDistrictSearch.EstimatedSeconds(model)
            : !IsSmall(model) ? double.PositiveInfinity
            : model.Streets is { } streets ? (HasSeveralWeights(model) ? 5e-6 : 1e-6) * streets.Count * Math.Pow(2, nodes)
            : HasSeveralWeights(model) ? 2e-7 * model.Weights.Length * Math.Pow(4, nodes)
            : 4e-9 * nodes * nodes * Math.Pow(2, nodes);
        double layers = model.DepotLimits is not null ? model.MaxParts * model.Depots.Length * (model.Fleet is null ? 1 : model.Depots.Length)
            : model.Objective == Objective.Total ? model.MaxParts / 2.0
            : 1;
        double divisions = layers * (model.Objective == Objective.Heaviest ? nodes / 2 : 1) * (model.Fleet is null ? 1 : 2);
        double seconds = parts * Math.Max(1, model.Depots.Length) + 3e-9 * divisions * Math.Pow(3, model.SiteCount + (model.HasDepot ? 1 : 0));
        return model.OverstatesTravel ? 2 * seconds : seconds;
    }

    /// <summary>An optimal cover, or the proof that there is none. The model is one that it has no objection to.</summary>
    /// <param name="shortest">
    /// Whether, among covers with the lightest heaviest part, to take the least total at once, and not first the fewest parts.
    /// </param>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static Result Solve(Model model, CancellationToken stop, bool shortest = false)
    {
        if (model.Problem.NoCrossing)
            return ExactCables.Solve(model, stop);
        var division = new Division(model, Tolerance.Generous, stop);
        var cover = division.Best(shortest);
        double lowerBound = Achieved(model, cover);
        if (model.OverstatesTravel && AsWritten(model) is var asWritten)
            lowerBound = Math.Min(lowerBound, Least(asWritten, stop));
        if (model.ForProofs?.Invoke() is { } relaxed)
        {
            lowerBound = Math.Min(lowerBound, relaxed.NodeCount == model.NodeCount ? Least(relaxed, stop) : LowerBounds.Quick(relaxed, threads: 1));
            if (cover is null && double.IsFinite(lowerBound))
                return Feasibility.NoCover(model, lowerBound);
        }

        // A part at the very edge of the tolerance may fall outside it as the verifier adds it up. The bound stands, but not the cover.
        if (cover is not null && CoverCheck.Of(model, cover).Count > 0)
        {
            if ((cover = new Division(model, Tolerance.Cautious, stop).Best(shortest)) is null)
                return Feasibility.NoCover(model, lowerBound);
        }

        if (cover is not null)
            return Results.Cover(model, cover, lowerBound, guarantee: Achieved(model, cover) <= lowerBound * Tolerance.Cautious ? 1 : null);
        return double.IsFinite(lowerBound)
            ? Feasibility.OnlyByLargerDirection(model, division.WhyNone(), lowerBound)
            : Results.Infeasible(model, Feasibility.Impossible(model, threads: 1) ?? division.WhyNone());
    }

    /// <summary>A bound on sites, a capacity, or a duration at a speed is not a further weight.</summary>
    public string? Needs(Model model) =>
        model.Problem.NoCrossing ? CableSearch.Needs(model)
        : model is { Streets: not null, Shape: Shape.District } ? StreetDistrictSearch.Needs(model)
        : IsSmall(model) || PostmanCover.Settles(model) ? null
        : model.Streets is { } streets
            ? $"covers at most {MostStreets} edges, or {MostStreetsWithSeveralWeights} with several weights, among at most {MostStreetsInAll}, "
                + $"not {model.SiteCount:N0} among {streets.Count:N0}, unless one walk serves connected edges that are all two-way or all one-way"
        : $"takes at most {MostNodes} sites, or {MostNodesWithSeveralWeights} with several weights, not {model.NodeCount:N0}";

    public Outcome Run(Step step, StepContext context) => new Outcome.Finished(
        IsSmall(context.Model) || context.Model.IsDisjoint ? Solve(context.Model, context.Stop) : SolvePostman(context.Model, context.Stop));

    private static bool IsSmall(Model model) => model.Streets is { } streets
        ? model.SiteCount <= (HasSeveralWeights(model) ? MostStreetsWithSeveralWeights : MostStreets) && streets.Count <= MostStreetsInAll
        : model.NodeCount <= (HasSeveralWeights(model) ? MostNodesWithSeveralWeights : MostNodes);

    private static Result SolvePostman(Model model, CancellationToken stop)
    {
        var result = Feasibility.Check(model, threads: 1)
            ?? PostmanCover.Solve(model, PostmanWalk.Of(model, WeightedSum.Of(model.Travel), new WorkLimit(double.PositiveInfinity, stop)));
        stop.ThrowIfCancellationRequested();
        return result ?? Feasibility.NoCover(model, LowerBounds.Quick(model, threads: 1));
    }

    private static bool HasSeveralWeights(Model model) => model.Columns.Count() > 1;

    private static Model AsWritten(Model model)
    {
        var directed = model.Instance.Reading(Directions.AsWritten);
        return model.On(directed) with
        {
            OverstatesTravel = false,
            ChoosesArcs = directed is NetworkInstance network && network.HasArcsToChoose([.. model.Columns]),
        };
    }

    private static double Least(Model model, CancellationToken stop) =>
        Achieved(model, new Division(model, Tolerance.Generous, stop).Best(shortest: false));

    private static double Achieved(Model model, List<Part>? cover) =>
        cover is null ? double.PositiveInfinity : model.Objective.Of(cover.Count, cover.Max(model.Main.Of), cover.Sum(model.Main.Of));
}
