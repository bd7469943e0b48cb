using Coppice.Solvers.Forests;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Cables;

/// <summary>
/// The sweep construction for cables: each depot's sites are cut by their bearings into wedges of equal load, and each wedge gets a
/// feeder and a tree. Wedges do not overlap, so few cables stand in each other's way.
/// </summary>
internal sealed class WedgeLayout
{
    /// <summary>How often the depots in turn shed the sites that their feeders cannot carry.</summary>
    private const int SheddingRounds = 8;

    private readonly Model model;
    private readonly CandidateCables candidates;
    private readonly SiteShares shares;

    /// <summary>For each depot with sites: its position in the model, and its sites by their bearings.</summary>
    private readonly (int Depot, int[] Sites)[] fans;

    public WedgeLayout(Model model, CandidateCables candidates, SiteShares shares)
    {
        this.model = model;
        this.candidates = candidates;
        this.shares = shares;
        double[] handicaps = Handicaps();
        fans = model.HasDepot
            ? [.. model.Sites.GroupBy(site => Nearest(site, handicaps)).Select(fan => (fan.Key, candidates.Round(model.Depots[fan.Key], fan)))]
            : [];
    }

    /// <param name="fill">The share of a full tree's load that a wedge is given, if its depot has the feeders for that.</param>
    public List<Part> Lay(double fill, double clearance, CancellationToken stop)
    {
        var laying = new CableLaying(model, candidates, clearance);
        int[] wedgeOf = new int[model.NodeCount], counts = Feeders(fill);
        int number = 0;
        foreach (var ((depot, sites), count) in fans.Zip(counts))
        {
            foreach (int[] wedge in Wedges(sites, count))
            {
                number++;
                Array.ForEach(wedge, site => wedgeOf[site] = number);
                _ = wedge.OrderBy(site => model.Travel.Of(site, model.Depots[depot])).Any(site => laying.TryOpen(site, model.Depots[depot]));
            }
        }
        laying.Grow(model.Sites, candidates.Graph, (site, other) => wedgeOf[site] == wedgeOf[other]);
        return laying.Finish(stop);
    }

    private int Limit(int depot) => model.DepotLimits?[depot] ?? int.MaxValue;

    /// <summary>For each fan: as many as its load needs; and where trees are to be even, its share of all that there may be.</summary>
    private int[] Feeders(double fill)
    {
        double[] loads = [.. fans.Select(fan => fan.Sites.Sum(shares.Of))];
        int[] counts = [.. fans.Select((fan, index) => Math.Min(Limit(fan.Depot), shares.PartsFor(loads[index] / fill)))];
        for (int spare = model.Objective == Objective.Heaviest ? model.MaxParts - counts.Sum() : 0; spare > 0; spare--)
        {
            int fullest = Enumerable.Range(0, fans.Length).MaxBy(fan => counts[fan] < Limit(fans[fan].Depot) ? loads[fan] / counts[fan] : -1);
            counts[fullest]++;
        }
        return counts;
    }

    private IEnumerable<int[]> Wedges(int[] sites, int count)
    {
        double all = sites.Sum(shares.Of), before = 0;
        return sites.GroupBy(site => (int)(((before += shares.Of(site)) - shares.Of(site) / 2) / all * count)).Select(wedge => wedge.ToArray());
    }

    /// <summary>
    /// By depot: what is added to its distances, so that it is nearest to no more sites than its feeders can carry. Every site
    /// then still has a straight line to its depot that stays among that depot's sites.
    /// </summary>
    private double[] Handicaps()
    {
        double[] handicaps = new double[model.Depots.Length];
        for (int round = 0; round < SheddingRounds && model is { DepotLimits: not null, Depots.Length: > 1 }; round++)
        {
            double[] before = [.. handicaps];
            foreach (var fan in model.Sites.GroupBy(site => Nearest(site, before)))
            {
                double room = Limit(fan.Key) * shares.Full * (1 + 1e-9);
                double[] leads = [.. fan.Select(site => (Site: site, Lead: Lead(site, fan.Key, before))).OrderByDescending(each => each.Lead)
                    .SkipWhile(each => (room -= shares.Of(each.Site)) >= 0).Select(each => each.Lead).Take(1)];
                handicaps[fan.Key] += leads is [double first] ? first + 1e-12 : 0;
            }
        }
        return handicaps;
    }

    private double Distance(int site, int depot, double[] handicaps) => candidates.Lattice.Distance(site, model.Depots[depot]) + handicaps[depot];

    private int Nearest(int site, double[] handicaps) => Enumerable.Range(0, handicaps.Length).MinBy(depot => Distance(site, depot, handicaps));

    /// <summary>How much nearer a site is to one depot than to any other.</summary>
    private double Lead(int site, int depot, double[] handicaps) => Enumerable.Range(0, handicaps.Length).Where(other => other != depot)
        .Min(other => Distance(site, other, handicaps)) - Distance(site, depot, handicaps);
}
