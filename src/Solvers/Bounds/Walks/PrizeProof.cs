namespace Coppice.Solvers.Bounds.Walks;

/// <summary>
/// Turns any prizes into a lower bound. If no route collects more than it costs, a cover costs at least all the prizes. So each prize is
/// divided by the most that a route through its site collects for each unit of cost.
/// </summary>
internal sealed class PrizeProof
{
    /// <summary>Prizes are made whole numbers of which a route collects at most this much, so that the table's sums are exact.</summary>
    private const double MostCollected = 1 << 22;

    /// <summary>Sums of many shares are shaved by this much, so that rounding cannot lift a bound above a cover.</summary>
    private const double Safely = 1 - 1e-9;

    private readonly WalkSites sites;
    private readonly WalkGrid grid;
    private readonly WalkPricing pricing;
    private readonly float[] whole;

    /// <param name="prizes">None negative.</param>
    public PrizeProof(WalkSites sites, WalkStates states, double cell, double[] prizes, CancellationToken stop)
    {
        this.sites = sites;
        int mostSites = (int)(sites.Limit / cell / WalkTable.Block) + 1;
        double scale = MostCollected / prizes.OrderDescending().Take(mostSites).Sum();
        grid = new WalkGrid(sites.Limit, cell, double.IsNormal(scale) ? scale : 1, Proves: true);
        whole = Array.ConvertAll(prizes, prize => double.IsNormal(scale) ? (float)Math.Floor(scale * prize) : 0);
        pricing = new WalkPricing(sites, states, grid, stop);
        pricing.Fill<HardMaximum>(whole, 1, stop);
    }

    /// <summary>The fewest routes.</summary>
    public double Count() => Count(grid.Last);

    /// <summary>The largest limit, up to that of the walks, within which so many routes are too few.</summary>
    public double Heaviest(int parts, CancellationToken stop)
    {
        int low = 0;
        for (int high = grid.Last; low < high && !stop.IsCancellationRequested;)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Count(middle) > parts ? (middle, high) : (low, middle - 1);
        }
        return Safely * low * grid.Cell;
    }

    /// <summary>The least travel. A route that costs c collects at most c plus its gain; and if all routes lose, each adds its loss.</summary>
    /// <param name="fewest">No cover has fewer routes through these sites.</param>
    public double Total(int fewest)
    {
        double[] gains = pricing.Gains<HardMaximum>(grid.Last);
        double sum = whole.Select((prize, site) => gains[site] > 0 ? prize / (1 + gains[site] / (grid.Scale * sites.LeastCost(site))) : prize).Sum();
        return Safely * (sum + fewest * Math.Clamp(-gains.Max(), 0, MostCollected)) / grid.Scale;
    }

    private double Count(int lastCell) =>
        Math.Ceiling(Safely * whole.Zip(pricing.Gains<HardMaximum>(lastCell), (prize, most) => prize > 0 ? prize / Math.Max(prize, most) : 0).Sum());
}
