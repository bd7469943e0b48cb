namespace Coppice.Solvers.Problems;

/// <summary>
/// How far districts are from compact: their moment of inertia, which is the sum over the sites of a mass m times the squared distance
/// to the centroid of the site's district. That is <c>sum(m x² + m y²) - (sum(m x)² + sum(m y)²) / sum(m)</c> for each. So a model that is
/// searched for districts has m, m x and m y as three more weights, with no bound, and the search keeps their sums as it keeps any load.
/// </summary>
internal static class Spread
{
    public const int WeightCount = 3;

    /// <summary>No input can have a weight of this name.</summary>
    private const string Name = "\0";

    /// <summary>A site's mass follows its load, or a district would reach far out for the few heavy sites that fill it. Any has this much.</summary>
    private const double LeastMass = 0.1;

    /// <summary>The model's weights, and after them the three.</summary>
    public static Weight[] With(Model model, double[] x, double[] y)
    {
        var loads = model.Weights.Where(weight => IsLimited(model, weight) && weight.AtSites?.Sum() > 0)
            .Select(weight => (Amounts: weight.AtSites!, Mean: weight.AtSites!.Sum() / model.SiteCount)).ToList();
        double[] masses = [.. x.Select((_, node) => model.Roles.IsSite(node) ? LeastMass + loads.Sum(load => load.Amounts[node] / load.Mean) : 0)];
        double[][] sums = [masses, [.. masses.Zip(x, (mass, at) => mass * at)], [.. masses.Zip(y, (mass, at) => mass * at)]];
        return [.. model.Weights, .. sums.Select(amounts => new Weight(model.Instance, Name, Unit.None, Weight.NoColumn) { AtSites = amounts })];
    }

    /// <summary>Whether a district can have too much of a weight.</summary>
    public static bool IsLimited(Model model, Weight weight) =>
        weight.IsBounded || (ReferenceEquals(weight, model.Main) && (model.Objective == Objective.Heaviest || model.Fleet is not null));

    /// <summary>Whether a model's last weights are those three.</summary>
    public static bool IsKept(Model model) => model.Weights[^1].Name == Name;

    public static double Of(Model model, IEnumerable<Part> parts) => parts.Sum(part => model.Weights[^2..].Sum(moment =>
    {
        var mass = model.Weights[^WeightCount];
        double centre = part.Sites.Sum(moment.At) / part.Sites.Sum(mass.At);
        return part.Sites.Sum(site => mass.At(site) * double.Pow(moment.At(site) / mass.At(site) - centre, 2));
    }));
}
