namespace Coppice.Solvers.Problems;

/// <summary>Something that keeps some sites out of every part.</summary>
/// <param name="Sites">The worst first.</param>
/// <param name="Explain">What it means for one of them, as a clause: "no route leads to it from the depot 'yard'".</param>
/// <param name="IsCutOff">Whether no route joins them to a depot, so that no larger bound would help.</param>
internal sealed record Obstacle(int[] Sites, Func<int, string> Explain, bool IsCutOff = false);

/// <summary>Finds the sites that no part can serve, by the least that a part would weigh with such a site as its only one.</summary>
internal sealed class Reachability
{
    /// <summary>With more depots than this, a directed tour is allowed to leave from one and return to another, which saves a search each.</summary>
    public const int MostDepotsApart = 16;

    /// <summary>A proof allows that too where the searches would take longer than this. It is then weaker, and still holds.</summary>
    private const double MostSecondsApart = 0.25;

    private readonly Model model;
    private readonly Weight[] weights;

    /// <summary>By weight and node; null where travel adds nothing.</summary>
    private readonly double[]?[] travel;

    private Reachability(Model model, bool mayOverstate)
    {
        this.model = model;
        weights = model.Weights;
        travel = Array.ConvertAll(weights, weight => model.Streets is not null ? StreetTrips.Least(model, weight)
            : model.HasDepot && weight.IsOnEdges ? LeastTravel(weight, mayOverstate) : null);
    }

    /// <summary>For proofs: what it finds holds for the input as it is written.</summary>
    public static Reachability Of(Model model) =>
        model.Derive(typeof(Reachability), () => new Reachability(Relaxations.OfArcs(model), mayOverstate: false));

    /// <summary>For leaving sites out: it goes by the weights that the search will use, so that the sites left in can be served.</summary>
    public static Reachability ForSkipping(Model model) => new(Relaxations.OfArcs(model with { OverstatesTravel = false }), mayOverstate: true);

    /// <summary>The least that a part weighs in one of the model's weights if it owns this site.</summary>
    public double Alone(int weight, int site) => (travel[weight]?[site] ?? 0) + weights[weight].At(site);

    /// <summary>Each obstacle that stops at least one site, the most fundamental first.</summary>
    public IEnumerable<Obstacle> Obstacles() => Candidates().Where(obstacle => obstacle.Sites.Length > 0);

    private IEnumerable<Obstacle> Candidates()
    {
        if (model.Instance.Snapped is { } stops)
            yield return new Obstacle([.. model.Sites.Where(stops.IsStranded)], stops.WhyStranded);
        if (travel[model.TravelIndex] is { } trips)
        {
            string cause = !model.HasDepot ? "no route leads from its end back to its start"
                : model.Instance.IsDirected && model.Shape == Shape.Tour ? $"no route leads to it from {ReasonText.Depots(model)} and back"
                : $"no route leads to it from {ReasonText.Depots(model)}";
            yield return new Obstacle([.. model.Sites.Where(site => double.IsInfinity(trips[site]))], _ => cause, IsCutOff: model.HasDepot);
        }
        foreach (var (index, weight) in weights.Index().Where(each => travel[each.Index] is not null || each.Item.AtSites is not null))
        {
            double own = model.IsWeak && !weight.IsCapacity ? double.PositiveInfinity : weight.Bound;
            double bound = Math.Min(own, index == 0 && model.Fleet is { } fleet ? fleet[0] : own);
            if (double.IsFinite(bound) && !weight.CountsSites)
                yield return TooHeavy([(index, bound)]);
        }

        // A part of one site always meets a bound on the number of sites.
        if (model.IsWeak && model.SiteCap is null)
            yield return TooHeavy([.. weights.Index()
                .Where(each => model.Bounded.Contains(each.Item)).Select(each => (each.Index, each.Item.Bound))]);
    }

    /// <summary>The sites that are too much for every one of these bounds.</summary>
    private Obstacle TooHeavy((int Weight, double Bound)[] bounds) => new(
        [.. model.Sites.Where(site => Array.TrueForAll(bounds, each => Alone(each.Weight, site) > each.Bound * Tolerance.Generous))
            .OrderByDescending(site => Alone(bounds[0].Weight, site))],
        site => Explain(site, bounds));

    private string Explain(int site, (int Weight, double Bound)[] bounds)
    {
        var (first, limit) = (weights[bounds[0].Weight], bounds[0].Bound);
        if (!first.IsOnEdges)
        {
            return $"its {first.Name} is {ReasonText.Amount(first, first.At(site))}, "
                + $"and the {(limit < first.Bound ? "fleet's largest bound" : "capacity")} is {ReasonText.Amount(first, limit)}";
        }
        string task = model.HasDepot
            ? $"a {model.Shape.ToString().ToLowerInvariant()} from {ReasonText.Depots(model)} that serves it"
            : model.Streets is not null ? $"a {model.Shape.ToString().ToLowerInvariant()} of it alone" : "its service alone";
        var needs =
            from each in bounds
            let weight = weights[each.Weight]
            select $"a {weight.Name} of {ReasonText.AtLeast(weight, Alone(each.Weight, site))}, "
                + $"and the {(each.Bound < weight.Bound ? "fleet's largest " : "")}bound is {ReasonText.Amount(weight, each.Bound)}";
        return $"{task} needs {string.Join("; or ", needs)}";
    }

    /// <summary>By node: the way there from the best depot and, for a tour, back.</summary>
    private double[] LeastTravel(Weight weight, bool mayOverstate)
    {
        var distances = new ShortestDistances(weight, mayOverstate);
        if (model.Shape != Shape.Tour || !model.Instance.IsDirected)
        {
            double[] outward = mayOverstate ? distances.From(model.Depots) : ShortestDistances.FromDepots(model, weight);
            return model.Shape == Shape.Tour ? Array.ConvertAll(outward, distance => 2 * distance) : outward;
        }
        bool apart = model.Depots.Length <= MostDepotsApart && (mayOverstate || 2 * model.Depots.Length * distances.Seconds <= MostSecondsApart);
        int[][] groups = apart ? [.. model.Depots.Chunk(1)] : [model.Depots];
        return groups.Select(depots => distances.From(depots).Zip(distances.To(depots), (there, back) => there + back).ToArray())
            .Aggregate((least, next) => [.. least.Zip(next, Math.Min)]);
    }
}
