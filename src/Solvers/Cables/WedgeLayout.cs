using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Cables;

/// <summary>
/// The sweep construction for cables: each depot's sites are cut by their bearings into wedges, and each wedge gets a
/// feeder and a tree. Wedges do not overlap, so few cables stand in each other's way.
/// </summary>
internal sealed class WedgeLayout
{
    /// <summary>How often the depots in turn shed the sites that their feeders cannot carry.</summary>
    private const int SheddingRounds = 24;

    /// <summary>In a wedge of up to so many sites, any two may be joined. A thin one needs cables that are no candidates.</summary>
    private const int MostJoinedInFull = 40;

    private readonly Model model;
    private readonly CandidateCables candidates;
    private readonly SiteShares shares;

    /// <summary>For each depot with sites: its position in the model, and those sites.</summary>
    private readonly (int Depot, int[] Sites)[] fans;

    public WedgeLayout(Model model, CandidateCables candidates, SiteShares shares, CancellationToken stop)
    {
        this.model = model;
        this.candidates = candidates;
        this.shares = shares;
        double[] handicaps = Handicaps(stop);
        fans = model.HasDepot
            ? [.. model.Sites.GroupBy(site => Nearest(site, handicaps)).Select(fan => (fan.Key, fan.ToArray()))]
            : [];
    }

    /// <param name="fill">The share of a full tree's load that a wedge is given, if its depot has the feeders for that.</param>
    /// <param name="enough">As for <see cref="CableLaying.Finish"/>.</param>
    public List<Part> Lay(double fill, double clearance, CancellationToken enough, CancellationToken stop)
    {
        var laying = new CableLaying(model, candidates, clearance, stop);
        int[] wedgeOf = new int[model.NodeCount];
        List<Edge> within = [];
        int number = 0;
        foreach (var ((index, sites), feeders) in fans.Zip(Feeders()))
        {
            int depot = model.Depots[index];
            double wanted = model.Objective == Objective.Heaviest ? sites.Sum(shares.Of) / feeders : fill * shares.Full;
            foreach (var wedge in new WedgeCutter(shares, wanted, feeders).Cut(Rays.From(depot, sites, candidates.Lattice, clearance)))
            {
                number++;
                wedge.ForEach(site => wedgeOf[site] = number);
                foreach (int site in wedge.OrderBy(site => model.Travel.Of(site, depot)))
                {
                    if (laying.TryOpen(site, depot))
                        break;
                }
                within.AddRange(from a in wedge.Count <= MostJoinedInFull ? wedge : [] from b in wedge where a < b select new Edge(a, b));
            }
        }
        laying.Grow(model.Sites, Adjacency.Of(model.NodeCount, within));
        laying.Grow(model.Sites, candidates.Graph, (site, other) => wedgeOf[site] == wedgeOf[other]);
        return laying.Finish(enough);
    }

    private int Limit(int depot) => model.DepotLimits?[depot] ?? int.MaxValue;

    /// <summary>For each fan: the most that it may have, which where the parts are limited is its share of them.</summary>
    private int[] Feeders()
    {
        if (model.MaxParts == model.SiteCount)
            return [.. fans.Select(fan => Math.Min(Limit(fan.Depot), fan.Sites.Length))];
        double[] loads = [.. fans.Select(fan => fan.Sites.Sum(shares.Of))];
        int[] counts = [.. fans.Select(_ => 1)];
        int[] WithRoom() => [.. Enumerable.Range(0, fans.Length).Where(fan => counts[fan] < Limit(fans[fan].Depot))];
        for (int spare = model.MaxParts - fans.Length; spare > 0 && WithRoom() is [_, ..] open; spare--)
            counts[open.MaxBy(fan => loads[fan] / counts[fan])]++;
        return counts;
    }

    /// <summary>
    /// By depot: what is added to its distances, so that it is nearest to no more sites than its feeders can carry. Every site
    /// then still has a straight line to its depot that stays among that depot's sites.
    /// </summary>
    private double[] Handicaps(CancellationToken stop)
    {
        double[] handicaps = new double[model.Depots.Length];
        if (model is not { DepotLimits: { } limits, Depots.Length: > 1 })
            return handicaps;

        // A depot sheds a little more than it must, so that the turns soon end.
        double used = model.Sites.Sum(shares.Of) / (limits.Sum(limit => (double)limit) * shares.Full), aim = Math.Min(1, (1 + used) / 2);
        for (int round = 0; round < SheddingRounds && !stop.IsCancellationRequested; round++)
        {
            double[] before = [.. handicaps];
            var crowded = model.Sites.GroupBy(site => Nearest(site, before))
                .Where(fan => fan.Sum(shares.Of) > limits[fan.Key] * shares.Full * (1 + aim) / 2 * (1 + 1e-6)).ToList();
            if (crowded.Count == 0)
                break;
            foreach (var fan in crowded)
            {
                double room = aim * limits[fan.Key] * shares.Full * (1 + 1e-6);
                handicaps[fan.Key] += 1e-12 + fan.Select(site => (Site: site, Lead: Lead(site, fan.Key, before))).OrderByDescending(each => each.Lead)
                    .SkipWhile(each => (room -= shares.Of(each.Site)) >= 0).FirstOrDefault().Lead;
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
