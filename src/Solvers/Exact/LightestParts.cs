using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>For any set of own sites, the part from one depot that meets the problem's limits and is lightest in travel.</summary>
internal sealed class LightestParts
{
    /// <summary>A part is built with this much more room than it was found in, since its edges are then added in another order.</summary>
    private const double Leeway = 1 + 1e-13;

    private readonly Model model;
    private readonly Weight travel;
    private readonly double tolerance;
    private readonly int[] columns;
    private readonly IPartSearch search;

    /// <summary>Each way to meet the limits, as the weights that then hold: all; or, where any bound will do, each with the capacities.</summary>
    private readonly Weight[][] ways;

    /// <param name="tolerance">The factor by which a part may be over a limit.</param>
    /// <param name="given">A search in place of those that go through the model's own nodes.</param>
    public LightestParts(Model model, int depot, double tolerance, IPartSearch? given, CancellationToken stop)
    {
        this.model = model;
        this.tolerance = tolerance;
        travel = model.Travel;
        columns = [.. model.Columns];
        search = given ?? (model.Shape.IsRoute(), model.Streets) switch
        {
            (true, null) => new WalkSearch(model, depot, columns, stop),
            (true, _) => new StreetSearch(model, depot, columns, stop),
            (false, null) => new TreeSearch(model, depot, columns, stop),
            _ => (IPartSearch)new StreetDistrictSearch(model, depot, columns, stop),
        };
        var capacities = model.Weights.Where(weight => weight.IsCapacity);
        ways = model.Any ? [.. model.Bounded.Select(weight => capacities.Append(weight).ToArray())] : [[.. capacities, .. model.Bounded]];
    }

    /// <summary>What a set of sites adds to a weight.</summary>
    public static double AtSites(Model model, Weight weight, int own)
    {
        double sum = 0;
        for (; own != 0 && weight.AtSites is not null; own &= own - 1)
            sum += weight.AtSites[NodeSets.SiteAt(model, NodeSets.First(own))];
        return sum;
    }

    /// <summary>What that part weighs in <see cref="Model.Travel"/>; infinite where there is no such part.</summary>
    public double LeastTravel(int own)
    {
        Span<double> caps = stackalloc double[columns.Length];
        double lightest = double.PositiveInfinity;
        foreach (var way in ways)
        {
            if (!TrySetCaps(caps, way, own, 1))
                continue;
            caps[0] = Math.Min(caps[0], lightest);
            if (columns.Length > 1)
                lightest = search.Find(own, caps)?.Cost ?? lightest;
            else if (search.Least(0, own) <= caps[0])
                lightest = search.Least(0, own);
        }
        return lightest * travel.Factor + AtSites(model, travel, own);
    }

    public Part Build(int own)
    {
        double[] caps = new double[columns.Length];
        return ways.Select(way => TrySetCaps(caps, way, own, Leeway) ? search.Find(own, caps) : null)
            .OfType<(Part Part, double Cost)>().MinBy(found => found.Cost).Part;
    }

    /// <summary>What the sites leave for edges in each column; false if they alone are too much.</summary>
    private bool TrySetCaps(Span<double> caps, Weight[] way, int own, double leeway)
    {
        caps.Fill(double.PositiveInfinity);
        foreach (var weight in way)
        {
            double left = weight.Bound * tolerance - AtSites(model, weight, own);
            if (left < 0)
                return false;
            if (Array.IndexOf(columns, weight.Column) is >= 0 and int column)
                caps[column] = Math.Min(caps[column], left / weight.Factor * leeway);
        }
        return true;
    }
}
