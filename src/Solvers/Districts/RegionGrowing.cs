using Coppice.Solvers.Forests;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Districts;

/// <summary>
/// First districts, grown from seeds: the lightest takes the free neighbour nearest to where it began. This suits depots that only a
/// few sites can reach, and an earlier cover that lacks some sites.
/// </summary>
internal sealed class RegionGrowing(SiteGraph map, SiteShares shares, CancellationToken stop)
{
    private readonly Model model = map.Model;
    private readonly DistrictSpanner spanner = new(map);
    private readonly bool[] taken = new bool[map.Model.SiteCount];
    private readonly List<Region> regions = [];
    private readonly PriorityQueue<Region, double> lightest = new();

    /// <summary>The depots take turns at a seed. One that has several spreads them over its gates, from the shortest to the longest.</summary>
    public List<Part> FromDepots(int count)
    {
        var gated = model.Sites.SelectMany(site => spanner.GatesOf(site).Select(gate => (gate.Depot, gate.Length, Site: site)))
            .OrderBy(gate => gate.Length).GroupBy(gate => gate.Depot, gate => gate.Site)
            .Select(sites => (Depot: sites.Key, Sites: sites.ToArray())).ToList();
        for (int turn = 0, turns = (count - 1) / Math.Max(1, gated.Count) + 1; regions.Count < count && gated.Count > 0; turn++)
        {
            foreach (var (depot, sites) in gated.ToArray().TakeWhile(_ => regions.Count < count))
            {
                int first = (int)((long)turn * sites.Length / turns % sites.Length);
                int seed = sites.Skip(first).Concat(sites).FirstOrDefault(site => !taken[site], -1);
                if (seed >= 0 && spanner.HasRoom(depot))
                    Open([seed], depot);
                else
                    gated.Remove((depot, sites));
            }
        }
        return Finish();
    }

    /// <summary>Each earlier district keeps the sites that are still joined to it, and its depot if that has room.</summary>
    /// <param name="earlier">Their sites and depots, with -1 for any that has gone.</param>
    public List<Part> From(IEnumerable<(int[] Sites, int Depot)> earlier)
    {
        foreach (var (listed, own) in earlier)
        {
            if (listed.Where(site => site >= 0 && site < taken.Length && !taken[site]).Distinct().ToArray() is not [_, ..] sites)
                continue;
            int depot = own >= model.SiteCount && spanner.HasRoom(own) ? own : spanner.DepotFor(sites);
            Open([.. spanner.Span(sites, depot).Sites], depot);
        }
        return Finish();
    }

    /// <summary>Sites that no region reaches become seeds themselves, those with a gate first.</summary>
    private List<Part> Finish()
    {
        Grow();
        var unreached = model.Sites.Where(site => !taken[site]).OrderByDescending(site => spanner.GatesOf(site).Any());
        foreach (int site in unreached.Where(site => !taken[site]))
        {
            Open([site], spanner.DepotFor([site]));
            Grow();
        }
        return regions.ConvertAll(region => spanner.Span([.. region.Sites], region.Depot));
    }

    private void Open(int[] sites, int depot)
    {
        var region = new Region(depot, sites.Average(site => map.X[site]), sites.Average(site => map.Y[site]));
        regions.Add(region);
        spanner.Take(depot);
        Array.ForEach(sites, site => Add(region, site));
        lightest.Enqueue(region, sites.Sum(shares.Of));
    }

    private void Grow()
    {
        while (lightest.TryDequeue(out var region, out double amount))
        {
            while (region.Frontier.TryDequeue(out int site, out _))
            {
                if (taken[site])
                    continue;
                Add(region, site);
                lightest.Enqueue(region, amount + shares.Of(site));
                break;
            }
        }
    }

    private void Add(Region region, int site)
    {
        stop.ThrowIfCancellationRequested();
        taken[site] = true;
        region.Sites.Add(site);
        foreach (int other in map.Graph.EndsOf(site))
        {
            if (other < taken.Length && !taken[other])
                region.Frontier.Enqueue(other, double.Hypot(map.X[other] - region.X, map.Y[other] - region.Y));
        }
    }

    private sealed record Region(int Depot, double X, double Y)
    {
        public List<int> Sites { get; } = [];

        public PriorityQueue<int, double> Frontier { get; } = new();
    }
}
