using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Schedules;
using Coppice.Solvers.Search.Tuning;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Rounds;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>
/// Lets the best of a round's covers take over what is better in the others, and in the cover that the round began with. So every seed
/// adds something even where it loses, and so does every round.
/// </summary>
internal static class Recombination
{
    /// <summary>How much of a round to keep for it, in seconds or moves; zero where it does not apply or would be too short to pay.</summary>
    public static double Amount(Model model, SearchBudget budget, double length)
    {
        double amount = Math.Min(RecombiningShare * length, budget.FromSeconds(LongestRecombiningSeconds));
        bool suits = model is { Streets: null, Instance: not NetworkInstance and { IsDirected: false } } && model.Shape.IsRoute();
        double movesPerSite = budget.InSeconds(amount) * PhaseBudget.MovesPerSecond / model.SiteCount;
        return suits && movesPerSite >= SearchParameters.Chains.LeastMovesToCross ? amount : 0;
    }

    /// <summary>The best cover, or a better one.</summary>
    public static List<Part> Of(Model model, SearchState state, List<Part> best, IEnumerable<List<Part>> covers, PhaseBudget budget) =>
        SubproblemSearch.For(model).Improve(
            MetricClosure.For(model), best, Resources.Of(model), new Goal(model.Objective, state.LowerBound), budget,
            SplitMix64.From(model.Problem.Seed ?? 0, state.Round), [.. covers.Where(cover => cover != best)]);
}
