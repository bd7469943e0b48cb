using Coppice.Solvers.Bounds;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Infeasibility;

/// <summary>Decides what to say where there is no cover. What is proved impossible is kept apart from what was only not found.</summary>
internal static class Feasibility
{
    /// <summary>The result of a problem that near-linear arguments show to have no cover; otherwise null.</summary>
    public static Result? Check(Model model, int threads)
    {
        if (Impossible(model, threads) is { } reason)
            return Results.Infeasible(model, reason);
        return model.OverstatesTravel && Impossible(model with { OverstatesTravel = false }, threads) is { } overstated
            ? OnlyByLargerDirection(model, overstated, LowerBounds.Quick(model, threads))
            : null;
    }

    /// <summary>The reason that no cover can exist, if near-linear arguments prove one; otherwise null.</summary>
    public static string? Impossible(Model model, int threads)
    {
        model = model.ForProofs?.Invoke() ?? model;

        // With no depot, no limit on their number and nothing at the sites, parts of one site each are a cover.
        if (model is { HasDepot: false, LimitsParts: false, Instance.Snapped: null }
            && model.Weights.All(weight => weight.AtSites is null || weight.CountsSites))
            return null;

        // So they are from depots that reach every site, unless districts vie for the gates, or one way has to suit two weights.
        bool mayBeShort = model.LimitsParts || (model.HasDepot && (model.Shape == Shape.District || model.OnEdges.Count() > 1));
        return Unreachable.Reason(model) ?? (mayBeShort ? Shortage.Reason(new QuickBounds(model, threads)) : null);
    }

    /// <summary>The result of a solve that ended without a cover: infeasible if its lower bound proves that, and otherwise unsolved.</summary>
    /// <param name="lowerBound">From <see cref="LowerBounds"/>.</param>
    public static Result NoCover(Model model, double lowerBound)
    {
        double own = model.Any && !model.Main.IsCapacity ? double.PositiveInfinity : model.Main.Bound;
        double cap = Math.Min(own, model.Fleet?[0] ?? own);
        return model.Objective switch
        {
            Objective.Count when lowerBound > model.MaxParts => Results.Infeasible(model, Shortage.TooFewParts(model, (int)lowerBound)),
            Objective.Heaviest when lowerBound > cap * Tolerance.Generous => Results.Infeasible(model, Shortage.BoundTooLow(model, lowerBound, cap)),
            _ => Results.Unsolved(model, model.IsDisjoint ? Overlaps.NotFound(model) : NotFound(model, lowerBound), lowerBound),
        };
    }

    /// <summary>For a problem that has no cover while the larger direction counts, but may have one as the input is written.</summary>
    public static Result OnlyByLargerDirection(Model model, string reason, double lowerBound) =>
        Results.Unsolved(model, $"{reason} That takes the larger of each pair's two directions; with --directed there may be a cover.", lowerBound);

    private static string NotFound(Model model, double lowerBound)
    {
        string within = model.Fleet?.Length == model.MaxParts ? $"with the fleet's {Words.Count(model.Fleet.Length, "part")}"
            : model.LimitsParts ? $"with {Words.Count(model.Problem.Parts ?? model.MaxParts, "part")}"
            : "that reaches every site";
        string known = model is { Objective: Objective.Count, LimitsParts: true }
            ? $", since the sites are only proved to need {Words.Number(lowerBound)}"
            : "";
        string method = model.Problem.Algorithm == Problem.DefaultAlgorithm ? "a longer search" : "the algorithm auto";
        return $"No cover {within} was found, but one may exist{known}. Try {(model.OverstatesTravel ? "--directed, " : "")}{method}, "
            + (model.LimitsParts ? "more parts or larger bounds." : "or larger bounds.");
    }
}
