using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>Why there is no cover, in the user's terms. What is proved impossible is kept apart from what was not found.</summary>
internal static class Reasons
{
    private const int SitesNamed = 5;

    /// <summary>The reason that no cover can exist, if the near-linear bounds prove one; otherwise null.</summary>
    public static string? Impossible(Model model, int threads)
    {
        if (model is { HasDepot: false, HasService: false, Fleet: null, Parts: null })
            return null;
        var demands = new Demands(model, threads);
        return CutOff(model, demands) ?? OutOfReach(model, demands) ?? TooManyGroups(model)
            ?? (demands.Count() is var needed && needed > model.MostParts ? TooFew(model, needed) + Shortfall(model, demands) : null);
    }

    /// <summary>
    /// The result of a solve that ended without a cover: infeasible if its lower bound proves that, and otherwise unsolved.
    /// </summary>
    /// <param name="lowerBound">From <see cref="LowerBounds"/>.</param>
    public static Result NoCover(Model model, double lowerBound)
    {
        double cap = Math.Min(model.Any ? double.PositiveInfinity : model.Main.Bound, model.Fleet?[0] ?? double.PositiveInfinity);
        if (model.Parts is null && lowerBound > model.MostParts)
            return Results.Infeasible(model, TooFew(model, (int)lowerBound));
        if (model.Parts is not null && lowerBound > cap * Weight.Slack)
            return Results.Infeasible(model, BoundTooLow(model, lowerBound, cap));
        return Results.Unsolved(model, NotFound(model, lowerBound), lowerBound);
    }

    /// <summary>For more parts needed than the fleet or the number asked for.</summary>
    public static string TooFew(Model model, int needed)
    {
        int given = model.MostParts;
        if (needed > model.SiteCount - (model.HasDepot ? 1 : 0))
            return $"No number of parts can cover the sites{Within(model)}.";
        return model.Fleet?.Length == given
            ? $"The fleet is at least {Words.Count(needed - given, "part")} short: it has {given}, and the sites need at least {needed}"
                + $"{Within(model)}, even if those added have its largest bound, {Amount(model.Main, model.Fleet[0])}."
            : $"The sites need at least {Words.Count(needed, "part")}{Within(model)}, "
                + $"which is {needed - given} more than the {given} asked for.";
    }

    public static string Within(Model model) => !model.Bounded.Any() ? ""
        : " within " + Words.List(
            model.Bounded.Select(weight => $"{weight.Name}={Amount(weight, weight.Bound)}"), model.Any ? "or" : "and");

    public static string Named(Model model, IEnumerable<int> sites) =>
        Words.List(sites.Select(site => $"'{model.Instance.Ids[site]}'"), most: SitesNamed);

    /// <summary>The words for a cover that was not found and may exist.</summary>
    private static string NotFound(Model model, double lowerBound)
    {
        string within = model.Fleet is not null ? $"with the fleet's {Words.Count(model.Fleet.Length, "part")}"
            : model.Parts is { } parts ? $"with {Words.Count(parts, "part")}"
            : "that reaches every site";
        string known = model is { Parts: null, Fleet: not null }
            ? $", since the sites are only proved to need {Words.Number(lowerBound)}"
            : "";
        string advice = model.Problem.Algorithm == Problem.DefaultAlgorithm ? "a longer search" : "the algorithm auto";
        return $"No cover {within} was found, but one may exist{known}. Try {advice}, "
            + (model.Fleet is null && model.Parts is null ? "or larger bounds." : "more parts or larger bounds.");
    }

    /// <summary>For a number of parts whose heaviest cannot keep to the bound on the main weight.</summary>
    private static string BoundTooLow(Model model, double heaviest, double cap) =>
        $"With {Words.Count(model.MostParts, "part")} the heaviest has a {model.Main.Name} of {AtLeast(model.Main, heaviest)}, "
        + $"and the bound is {Amount(model.Main, cap)}.";

    private static string Amount(Weight weight, double value) => Words.Amount(value, weight.Unit);

    /// <summary>Rounded up to five digits or a whole number, so that a bound copied from the message is enough.</summary>
    private static string AtLeast(Weight weight, double value)
    {
        double scale = Math.Pow(10, Math.Clamp(4 - Math.Floor(Math.Log10(value)), 0, 300));
        return "at least " + Amount(weight, Math.Ceiling(value * scale * (1 - 1e-12)) / scale);
    }

    private static string? CutOff(Model model, Demands demands) =>
        Enumerable.Range(0, model.SiteCount).Where(site => double.IsInfinity(demands.Main.Alone(site))).ToList() is [_, ..] sites
            ? $"No route leads from the depot {Named(model, [model.Depot])} to {Named(model, sites)}, whatever the bound."
            : null;

    private static string? OutOfReach(Model model, Demands demands)
    {
        foreach (var demand in demands.All)
        {
            var stock = demands.StockOf(demand);
            if (demand.HeaviestAlone > stock.Largest)
                return OutOfReach(model, [(demand, stock.Bound)]);
        }
        return demands.IsWeak && model.SiteCap is null
            ? OutOfReach(
                model, [.. demands.All.Where(demand => demand.Weight.IsBounded).Select(demand => (demand, demand.Weight.Bound))])
            : null;
    }

    /// <summary>Names the sites that are too much for each of these bounds, the worst first.</summary>
    private static string? OutOfReach(Model model, (Demand Demand, double Bound)[] bounds)
    {
        List<int> sites = [.. Enumerable.Range(0, model.SiteCount)
            .Where(site => Array.TrueForAll(bounds, each => each.Demand.Alone(site) > each.Bound * Weight.Slack))
            .OrderByDescending(bounds[0].Demand.Alone)];
        if (sites is not [int worst, .. var others])
            return null;
        string task = !model.HasDepot ? "its service alone"
            : $"a {model.Shape.ToString().ToLowerInvariant()} from the depot {Named(model, [model.Depot])} that serves it";
        var needs =
            from each in bounds
            let weight = each.Demand.Weight
            select $"a {weight.Name} of {AtLeast(weight, each.Demand.Alone(worst))}, "
                + $"and the {(each.Bound < weight.Bound ? "fleet's largest " : "")}bound is {Amount(weight, each.Bound)}";
        return $"Site {Named(model, [worst])} is out of reach: {task} needs {string.Join("; or ", needs)}."
            + (others.Count == 0 ? "" : $" So {(others.Count == 1 ? "is" : "are")} {Named(model, others)}.");
    }

    private static string? TooManyGroups(Model model)
    {
        var forest = MinimumForest.Of(model.Main, threads: 1);
        if (forest.ComponentCount <= model.MostParts)
            return null;
        var rooted = RootedForest.Of(model.SiteCount, forest.Edges);
        return $"No route joins any two of {Named(model, rooted.Order.Where(site => rooted.Parents[site] < 0))}. "
            + TooFew(model, forest.ComponentCount);
    }

    /// <summary>How far the stock falls short in the main weight, where that can be said.</summary>
    private static string Shortfall(Model model, Demands demands)
    {
        var stock = demands.StockOf(demands.Main);
        double needed = demands.Main.Total(model.MostParts), held = stock.Holds(model.MostParts) / Weight.Slack;
        if (model.Fleet is not null && needed > held * Weight.Slack)
        {
            return $" Its bounds add up to {Amount(model.Main, held)}, "
                + $"and a cover with {Words.Count(model.MostParts, "part")} weighs {AtLeast(model.Main, needed)}.";
        }
        double heaviest = demands.Main.Heaviest(model.MostParts);
        return heaviest > stock.Largest ? " " + BoundTooLow(model, heaviest, stock.Bound) : "";
    }
}
