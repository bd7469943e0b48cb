using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>What the sites ask of one weight on edges, whatever its bound: the near-linear lower bounds.</summary>
internal sealed class Demand
{
    private readonly Model model;
    private readonly Forest forest;
    private readonly ForestBound? spanning;
    private readonly RingBound? rings;
    private readonly double leastService, service;

    public Demand(Model model, Weight weight, int threads)
    {
        (this.model, Weight, forest) = (model, weight, MinimumForest.Of(weight, threads));
        spanning = model.HasDepot ? null : new ForestBound(forest, model.Shape == Shape.Tour);
        service = weight.Services?.Sum() ?? 0;
        leastService = weight.Services?.Where((_, site) => site != model.Depot).Min() ?? 0;
        FromDepot = model.HasDepot ? new ShortestDistances(weight).From(model.Depot) : null;
        if (FromDepot is not null && forest.ComponentCount == 1)
            rings = new RingBound(forest, FromDepot, weight.Services, Trips);
        for (int site = 0; site < model.SiteCount && (model.HasDepot || weight.Services is not null); site++)
            HeaviestAlone = Math.Max(HeaviestAlone, Alone(site));
    }

    public Weight Weight { get; }

    /// <summary>By site, or null if there is no depot.</summary>
    public double[]? FromDepot { get; }

    /// <summary>How often a part covers the distance between any two of its sites.</summary>
    public int Trips => model.Shape == Shape.Tour ? 2 : 1;

    public double HeaviestAlone { get; }

    private int OwnSites => model.SiteCount - (model.HasDepot ? 1 : 0);

    /// <summary>The least that a part weighs if it owns this site.</summary>
    public double Alone(int site) => Trips * (FromDepot?[site] ?? 0) + Weight.Service(site);

    /// <summary>
    /// The least that so many parts weigh together: they hold a spanning forest with no more trees, or with a depot one.
    /// </summary>
    public double Total(int parts)
    {
        int edges = Math.Max(0, model.SiteCount - (model.HasDepot ? 1 : parts));
        return edges > forest.Lengths.Length ? double.PositiveInfinity : service + forest.Lengths.Take(edges).Sum();
    }

    /// <summary>The fewest parts; more than there are sites if one site is too much for any.</summary>
    public int Count(FleetLimits stock, int mostSites)
    {
        if (HeaviestAlone > stock.Largest || double.IsInfinity(HeaviestAlone))
            return model.SiteCount + 1;
        mostSites = MostSites(stock, mostSites);
        return rings is null
            ? Math.Max(spanning!.Count(Weight.Services, stock.Largest, Longest(stock), mostSites), stock.IsMixed ? ByTotal(stock) : 1)
            : Math.Max(Math.Max((OwnSites - 1) / mostSites + 1, rings.Count(stock, model.SiteCount)), ByServiceLeft(stock));
    }

    /// <summary>With no depot: the groups of sites that no part can leave, and the fewest parts for each.</summary>
    public IEnumerable<(int[] Sites, int Count)> Groups(FleetLimits stock, int mostSites) =>
        spanning!.Groups(Weight.Services, stock.Largest, Longest(stock), MostSites(stock, mostSites));

    /// <summary>The least that the heaviest of so many parts weighs.</summary>
    public double Heaviest(int parts)
    {
        parts = Math.Min(parts, OwnSites);
        double heaviest = Math.Max(HeaviestAlone, ((OwnSites - 1) / parts + 1) * leastService);
        if (rings is not null)
            return Math.Max(heaviest, rings.Heaviest(parts));

        // With fewer parts than groups, some part has one of the edges between the groups or a longer one.
        int edge = model.SiteCount - parts - 1;
        if (edge >= 0 && edge < forest.Lengths.Length)
            heaviest = Math.Max(heaviest, Trips * forest.Lengths[edge] + 2 * leastService);
        return Math.Max(heaviest, Total(parts) / parts);
    }

    /// <summary>
    /// A part that needs edges owns two sites; and a tour stays connected without its longest edge, the only one that can be
    /// over half.
    /// </summary>
    private double Longest(FleetLimits stock) => (stock.Largest - 2 * leastService) / Trips;

    private int MostSites(FleetLimits stock, int mostSites) =>
        leastService > 0 ? (int)Math.Clamp(stock.Largest / leastService, 1, mostSites) : mostSites;

    /// <summary>The least k for which the k largest of the stock hold <see cref="Total"/>.</summary>
    private int ByTotal(FleetLimits stock)
    {
        int fewest = model.SiteCount;
        double total = service;
        foreach (double length in forest.Lengths)
        {
            if ((total += length) > stock.Holds(fewest - 1))
                break;
            fewest--;
        }
        return fewest;
    }

    /// <summary>A site's service takes its share of what a part has left after travelling that far.</summary>
    private int ByServiceLeft(FleetLimits stock)
    {
        double shares = 0;
        for (int site = 0; site < Weight.Services?.Length; site++)
            shares += Weight.Services[site] > 0 ? Math.Min(1, Weight.Services[site] / (stock.Largest - Trips * FromDepot![site])) : 0;
        return (int)Math.Ceiling(shares * (1 - 1e-9));
    }
}
