using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Infeasibility;

/// <summary>The reason that there is no cover, where the sites need more parts than the problem allows.</summary>
internal static class Shortage
{
    /// <summary>Null unless the near-linear bounds prove a shortage.</summary>
    public static string? Reason(QuickBounds bounds)
    {
        var model = bounds.Model;
        return (bounds.Asked.Shape == Shape.District ? Overlaps.TooFewGates(bounds.Asked, bounds.Count()) : null)
            ?? (bounds.Asked.Streets is null ? TooManyGroups(model, bounds.Asked) : TooManyPieces(bounds.Asked))
            ?? (bounds.Count() is var needed && needed > model.MaxParts ? TooFewParts(model, needed) + InMainWeight(bounds) : null);
    }

    public static string TooFewParts(Model model, int needed)
    {
        int given = model.MaxParts;
        string within = ReasonText.Within(model);
        if (needed > model.SiteCount)
            return $"No number of parts can cover the sites{within}.";
        if (model.Fleet?.Length == given)
        {
            return $"The fleet is at least {Words.Count(needed - given, "part")} short: it has {given}, and the sites need at least {needed}"
                + $"{within}, even if those added have its largest bound, {ReasonText.Amount(model.Main, model.Fleet[0])}.";
        }
        return $"The sites need at least {Words.Count(needed, "part")}{within}, "
            + $"which is {needed - given} more than the {given} {(model.Problem.Parts == given ? "asked for" : "that --per-depot allows")}.";
    }

    /// <summary>For a number of parts whose heaviest cannot keep to the bound on the main weight.</summary>
    public static string BoundTooLow(Model model, double heaviest, double cap) =>
        $"With {Words.Count(model.MaxParts, "part")} the heaviest has a {model.Main.Name} of {ReasonText.AtLeast(model.Main, heaviest)}, "
        + $"and the {(model.Main.IsCapacity ? "capacity" : "bound")} is {ReasonText.Amount(model.Main, cap)}.";

    /// <summary>Sites that no route joins cannot share a part.</summary>
    private static string? TooManyGroups(Model model, Model asked)
    {
        var forest = MinimumForest.Of(model.Travel, threads: 1);
        if (forest.ComponentCount <= model.MaxParts)
            return null;
        var groups = new DisjointSets(model.NodeCount);
        foreach (var (from, to) in forest.Edges)
            groups.Union(from, to);
        int[] apart = [.. model.Sites.DistinctBy(groups.Find)];
        return apart.Length > model.MaxParts
            ? $"No route joins any two of {ReasonText.Named(model, apart)}. {TooFewParts(model, apart.Length)}"
                + (DetachedPieces.Matter(asked) ? " --skip-unreachable leaves the small pieces out." : "")
            : null;
    }

    /// <summary>The same for streets, which a directed tour must also be able to come back from.</summary>
    private static string? TooManyPieces(Model model)
    {
        int[] pieces = StreetTrips.Pieces(model), apart = [.. model.Sites.DistinctBy(site => pieces[model.Streets!.Ends(site).From])];
        return apart.Length <= model.MaxParts ? null
            : $"No route joins any two of the edges {ReasonText.Named(model, apart)}. {TooFewParts(model, apart.Length)}"
                + (model.HasDepot ? "" : " --skip-unreachable leaves the small pieces out.");
    }

    /// <summary>How far the parts fall short in the main weight, with a leading space; nothing where that cannot be said.</summary>
    private static string InMainWeight(QuickBounds bounds)
    {
        var model = bounds.Model;
        var limits = bounds.LimitsOf(bounds.Main);
        double needed = bounds.Main.LeastTotal(model.MaxParts), held = limits.Holds(model.MaxParts);
        if (model.Fleet is not null && needed > held && double.IsFinite(needed))
        {
            return $" Its bounds add up to {ReasonText.Amount(model.Main, held / Tolerance.Generous)}, "
                + $"and a cover with {Words.Count(model.MaxParts, "part")} weighs {ReasonText.AtLeast(model.Main, needed)}.";
        }
        double heaviest = bounds.HeaviestUnlimited();
        return heaviest > limits.Largest && double.IsFinite(heaviest) ? " " + BoundTooLow(model, heaviest, limits.Bound) : "";
    }
}
