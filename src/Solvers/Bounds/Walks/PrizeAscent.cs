namespace Coppice.Solvers.Bounds.Walks;

/// <summary>
/// Looks for high prizes that no walk collects more of than it costs, which are the dual of the set cover LP. Each walk is taken
/// 2^(gain / temperature) times, so a site's soft gain says how far it is from being covered once. Its prize moves against that, as in
/// iterative scaling, while the temperature falls. Nothing here is a proof.
/// </summary>
internal static class PrizeAscent
{
    /// <summary>The first and last temperature, as shares of what a site adds to a route's cost.</summary>
    private const double Hottest = 0.15, Coldest = 0.03;

    /// <summary>How much of its last move a prize keeps.</summary>
    private const double Momentum = 0.85;

    /// <summary>A move as a share of what would level a whole route's gain; and of the site's gain above its neighbours'.</summary>
    private const double RouteStep = 0.7, LocalStep = 0.03;

    /// <summary>The longest move, in temperatures.</summary>
    private const double LongestMove = 1;

    /// <summary>So many first steps only scale the prizes, which may be far too high.</summary>
    private const int ScalingSteps = 3;

    /// <summary>Prizes to start from: what each site adds to a route between its two nearest, and its share of the way there.</summary>
    public static double[] Guess(WalkSites sites, WalkStates states) => [.. Enumerable.Range(0, sites.Count).Select(site =>
    {
        int[] nearest = [.. states.All[site].Take(2)];
        double share = nearest.Length == 0 ? 1
            : Math.Min(1, nearest.Average(other => sites.Use(site, other)) / Math.Max(sites.Slack(site), sites.Limit / 4));
        return share * sites.LeastCost(site) + nearest.Select(other => sites.Cost(site, other)).DefaultIfEmpty().Average();
    })];

    /// <param name="prizes">Changed in place.</param>
    /// <param name="parts">About how many parts a cover has.</param>
    public static void Raise(
        WalkSites sites, WalkStates states, double cell, double[] prizes, double parts, int steps, Func<bool> isLate, CancellationToken stop)
    {
        double unit = !sites.HasCosts ? parts / sites.Count
            : states.All.Select((others, site) => others.Take(3).Select(other => sites.Cost(site, other)).DefaultIfEmpty().Average()).Average();
        if (unit <= 0)
            return;
        var grid = new WalkGrid(sites.Limit, cell, 1 / unit, Proves: false);
        var pricing = new WalkPricing(sites, states, grid, stop);
        double[] moves = new double[sites.Count];
        for (int step = 0; step < steps && !isLate(); step++)
        {
            double heat = Hottest * Math.Pow(Coldest / Hottest, (double)step / steps), temperature = heat * unit;
            pricing.Fill<SoftMaximum>([.. prizes.Select(prize => (float)(prize / temperature))], (float)(1 / heat), stop);
            double[] gains = pricing.Gains<SoftMaximum>(grid.Last);
            for (int site = 0; site < gains.Length; site++)
                gains[site] = Math.Max(-sites.LeastCost(site), temperature * gains[site] - (sites.HasCosts ? 0 : 1));
            double mean = prizes.Average(), perRoute = mean * sites.Count / parts;
            for (int site = 0; site < gains.Length; site++)
            {
                double route = sites.HasCosts ? Math.Max(sites.LeastCost(site), perRoute) : 1;
                if (step < ScalingSteps)
                {
                    prizes[site] /= Math.Max(0.5, 1 + gains[site] / route);
                    continue;
                }
                double around = 0;
                foreach (int other in states.Near[site])
                    around += (gains[site] - gains[other]) / states.Near[site].Length;
                double pull = -RouteStep * gains[site] * (prizes[site] + mean / 4) / route - LocalStep * around;
                double longest = LongestMove * temperature;
                moves[site] = Math.Clamp(Momentum * moves[site] + pull, -longest, longest);
                prizes[site] = Math.Max(0, prizes[site] + Math.Clamp(Momentum * moves[site] + pull, -longest, longest));
            }
        }
    }
}
