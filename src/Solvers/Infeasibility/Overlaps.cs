using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Infeasibility;

/// <summary>What to say where districts or cables have no cover, and what to relax.</summary>
internal static class Overlaps
{
    /// <summary>Null unless the sites need more districts than can reach the depots.</summary>
    public static string? TooFewGates(Model model, int needed) => needed <= DepotGates.Count(model) ? null
        : $"The {model.Noun}s need at least {Words.Count(needed, "district")}{ReasonText.Within(model)}, each of which must reach a depot, "
            + $"but {DepotGates.Clause(model)}. Try more depots, none, or larger limits.";

    public static string NoLayout(Model model) =>
        $"Every layout{ReasonText.Within(model)} has cables that cross, or one that runs through a site. Try {Remedies(model)}.";

    public static string NotFound(Model model) => model.Problem.NoCrossing
        ? $"No layout without crossings was found{ReasonText.Within(model)}, but one may exist. Try a longer search, {Remedies(model)}."
        : $"No division into districts was found{ReasonText.Within(model)}, but one may exist. Try a longer search, {Remedies(model)}.";

    private static string Remedies(Model model)
    {
        (bool Applies, string Remedy)[] remedies =
        [
            (model.DepotLimits is not null, "a larger --per-depot"),
            (model.Problem.Parts is not null, "more --parts"),
            (model.Fleet is not null, "a larger --fleet"),
            (model.Bounded.Any(), "a larger --bound"),
            (model.Problem.Capacities.Count > 0, "a larger --capacity"),
            (model.HasDepot, model.Problem.NoCrossing ? "a depot that is in line with fewer sites" : "more depots"),
            (model.Problem.NoCrossing, "leaving --no-crossing out"),
            (!model.Problem.NoCrossing, $"--shape {(model.Streets is null ? "tree" : "tour")}, whose parts may overlap"),
        ];
        return Words.List(remedies.Where(each => each.Applies).Select(each => each.Remedy), "or");
    }
}
