using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Exact;

/// <summary>What <c>exact</c> does where edges may not cross.</summary>
internal static class ExactCables
{
    /// <summary>An optimal layout, or the proof that there is none.</summary>
    public static Result Solve(Model model, CancellationToken stop)
    {
        if (Feasibility.Impossible(model, threads: 1) is { } reason)
            return Results.Infeasible(model, reason);
        int fewest = new QuickBounds(model, threads: 1).Count();
        if (new CableSearch(model, Tolerance.Generous, fewest, stop).Best() is not { } cover)
            return Results.Infeasible(model, Overlaps.NoLayout(model));
        double lowerBound = model.Objective.Of(cover.Count, cover.Max(model.Main.Of), cover.Sum(model.Main.Of));
        if (CoverCheck.Of(model, cover).Count == 0)
            return Results.Cover(model, cover, lowerBound, guarantee: 1);

        // A part at the very edge of the tolerance may fall outside it as the verifier adds it up. The bound stands, but not the cover.
        return new CableSearch(model, Tolerance.Cautious, fewest, stop).Best() is { } cautious
            ? Results.Cover(model, cautious, lowerBound, guarantee: null)
            : Feasibility.NoCover(model, lowerBound);
    }
}
