using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>The near-linear lower bounds of all of a problem's weights together.</summary>
internal sealed class Demands
{
    /// <summary>How many sites in all the bisection on the heaviest part may pass over.</summary>
    private const int BisectionWork = 8_000_000;

    private readonly Model model;

    /// <summary>The fewest parts by the bounds on other weights than the main one.</summary>
    private readonly int byOthers;

    public Demands(Model model, int threads)
    {
        this.model = model;
        IsWeak = model.Any && model.Bounded.Count() > 1;
        All = [.. model.OnEdges.Select(weight => new Demand(model, weight, threads))];
        MostSites = !IsWeak && model.SiteCap is { } sites
            ? (int)Math.Min(sites.Bound, int.MaxValue)
            : int.MaxValue;
        byOthers = IsWeak ? ShareBound.Weak(model, threads)
            : All.Skip(1).Select(demand => demand.Count(StockOf(demand), MostSites))
                .Append(ShareBound.Strong(model, MostSites, threads)).Max();
    }

    /// <summary>Whether a part has a choice of bounds.</summary>
    public bool IsWeak { get; }

    /// <summary>For each weight on edges, the main one first.</summary>
    public Demand[] All { get; }

    public Demand Main => All[0];

    /// <summary>The most sites that a part may own.</summary>
    public int MostSites { get; }

    /// <summary>What every part must keep to in this weight; infinite where nothing is certain.</summary>
    public FleetLimits StockOf(Demand demand, double cap = double.PositiveInfinity) =>
        new(IsWeak ? cap : Math.Min(cap, demand.Weight.Bound), demand == Main ? model.Fleet : null);

    /// <summary>The fewest parts, if none weighs more than the cap in the main weight.</summary>
    public int Count(double cap = double.PositiveInfinity) => Math.Max(byOthers, Main.Count(StockOf(Main, cap), MostSites));

    /// <summary>
    /// The least that the heaviest part weighs: by the averages, and then the largest cap that needs too many parts.
    /// </summary>
    public double Heaviest()
    {
        double low = Main.Heaviest(model.MostParts);
        if (double.IsInfinity(low))
            return 0;
        if (Count(low) <= model.MostParts)
            return low;

        double high = double.PositiveInfinity, stride = 1.02;
        for (int left = Math.Clamp(BisectionWork / model.SiteCount, 4, 45); left > 0 && low > 0; left--, stride *= stride)
        {
            double cap = Math.Min(Math.Min(stride, 16) * low, (low + high) / 2);
            (low, high) = Count(cap) > model.MostParts ? (cap, high) : (low, cap);
        }
        return low;
    }
}
