using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Exact;

/// <summary>The Chinese postman problem: where one walk of all the streets is the answer, at any size.</summary>
internal static class PostmanCover
{
    /// <summary>A shortest walk that is over a limit by more than this share is so however its lengths are added up.</summary>
    private const double Rounding = 1e-10;

    /// <summary>Whether <see cref="Solve"/> is sure to settle the problem, given a walk that was not cut short.</summary>
    public static bool Settles(Model model) =>
        IsAboutOneWalk(model) && model.MaxParts == 1 && model.Columns.Count() == 1 && RequiredStreets.Of(model).HaveExactWalk;

    /// <summary>The optimal cover of one walk, or the proof that there is no cover; null where that walk shows neither.</summary>
    /// <param name="walk">By <see cref="Model.Travel"/>.</param>
    public static Result? Solve(Model model, PostmanWalk walk)
    {
        if (!IsAboutOneWalk(model) || RequiredStreets.Of(model).PieceCount > 1 || (model.HasDepot && walk.Depot == Part.NoDepot)
            || !model.Fits([.. model.Weights.Select(weight => (weight.AtSites?.Sum() ?? 0) * (1 - Rounding))]))
            return null;
        var travel = model.Travel;
        double least = travel.AtSites!.Sum() + travel.Factor * walk.LeastPassed;
        var part = MetricClosure.For(model, WeightedSum.Of(travel)).Realise(new Part(walk.Order, [], walk.Depot));
        double[] loads = model.Loads(part);
        if (!(loads[model.TravelIndex] <= least * Tolerance.Cautious))
            return null;

        if (model.Fits(loads))
            return Results.Cover(model, [part], model.Objective.Of(1, loads[0], loads[0]), guarantee: 1);
        return !Settles(model) || model.Fits(Array.ConvertAll(loads, load => load * (1 - Rounding))) ? null : Results.Infeasible(
            model,
            $"The shortest {model.Shape.ToString().ToLowerInvariant()} of all the edges has a {travel.Name} of "
            + $"{ReasonText.AtLeast(travel, least)}. {Shortage.TooFewParts(model, needed: 2)}");
    }

    /// <summary>Several tours pass no less than the best single one does, but several paths may, and either may be lighter each.</summary>
    private static bool IsAboutOneWalk(Model model) => model is { Streets: not null, Shape: Shape.Path or Shape.Tour }
        && (model.MaxParts == 1 || model.Objective == Objective.Count || model is { Objective: Objective.Total, Shape: Shape.Tour });
}
