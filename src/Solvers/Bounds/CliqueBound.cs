using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// Sites of which no two fit in one part each need their own; and of K + 1 sites, two share one of K parts.
/// The sites are chosen greedily, for as long as the effort lasts.
/// </summary>
internal sealed class CliqueBound(Model model, Demands demands)
{
    private readonly ShortestDistances[] reaches = Array.ConvertAll(demands.All, demand => new ShortestDistances(demand.Weight));
    private readonly FleetLimits[] stocks = Array.ConvertAll(demands.All, demand => demands.StockOf(demand));

    /// <summary>Whether a part may choose among bounds on edges, and has no bound on sites to fall back on.</summary>
    private readonly bool mustMeetOne = demands.IsWeak && model.SiteCap is null;

    public static double Of(Model model, Demands demands, double upperBound, double effort, CancellationToken stop)
    {
        var apart = new CliqueBound(model, demands);
        double affordable = effort / apart.reaches.Sum(reach => reach.Seconds + 2e-8 * model.SiteCount) - 1;
        if (affordable <= (model.Parts is null ? demands.Count() : model.MostParts))
            return 0;
        int first = apart.Outermost();
        return model.Parts is null ? apart.Count(first, Math.Min(affordable, upperBound), stop) : apart.Heaviest(first, stop);
    }

    private int Outermost()
    {
        double[] distances = demands.Main.FromDepot ?? reaches[0].From(0);
        return Enumerable.Range(0, model.SiteCount).Where(site => site != model.Depot).MaxBy(site => distances[site]);
    }

    /// <summary>
    /// Takes the site nearest to the first among those that still fit with none of the chosen, which packs them closely.
    /// </summary>
    private int Count(int first, double most, CancellationToken stop)
    {
        double[] order = reaches[0].From(first);
        List<int> open = [.. Enumerable.Range(0, model.SiteCount).Where(site => site != model.Depot).OrderBy(site => order[site])];
        int count = 0;
        for (; open.Count > 0 && count < most && !stop.IsCancellationRequested; count++)
        {
            int chosen = open[0];
            double[][] distances = Array.ConvertAll(reaches, reach => reach.From(chosen));
            open.RemoveAll(site => site == chosen || MayShare(chosen, site, distances));
        }
        return count;
    }

    /// <summary>Takes each time the site that is dearest to pair with any of the chosen.</summary>
    private double Heaviest(int chosen, CancellationToken stop)
    {
        double[] cheapest = [.. Enumerable.Range(0, model.SiteCount).Select(site => site == model.Depot ? -1 : double.MaxValue)];
        for (int count = 0; count < model.MostParts; count++)
        {
            if (stop.IsCancellationRequested)
                return 0;
            double[] distances = reaches[0].From(chosen);
            for (int site = 0; site < cheapest.Length; site++)
                cheapest[site] = site == chosen
                    ? -1
                    : Math.Min(cheapest[site], Together(demands.Main, chosen, site, distances[site]));
            chosen = Array.IndexOf(cheapest, cheapest.Max());
        }
        return cheapest[chosen] is > 0 and < double.MaxValue ? cheapest[chosen] : 0;
    }

    private bool MayShare(int a, int b, double[][] distances)
    {
        bool meetsOne = !mustMeetOne;
        for (int index = 0; index < stocks.Length; index++)
        {
            var demand = demands.All[index];
            double load = Together(demand, a, b, distances[index][b]);
            if (load > stocks[index].Largest || double.IsInfinity(load))
                return false;
            meetsOne |= demand.Weight.IsBounded && load <= demand.Weight.Bound * Weight.Slack;
        }
        return meetsOne;
    }

    /// <summary>The least that a part weighs if it owns both sites.</summary>
    private double Together(Demand demand, int a, int b, double between)
    {
        double travel = demand.FromDepot is not { } depot ? demand.Trips * between : model.Shape switch
        {
            Shape.Tour => depot[a] + between + depot[b],
            Shape.Path => Math.Min(depot[a], depot[b]) + between,
            _ => (depot[a] + between + depot[b]) / 2,
        };
        return travel + demand.Weight.Service(a) + demand.Weight.Service(b);
    }
}
