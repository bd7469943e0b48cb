using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Chains;

/// <summary>
/// Partition crossover (Whitley, Hains and Howe, 2009). The links in which two sets of routes differ fall into connected pieces. Within a
/// piece either set's links give each site two, so one piece can be taken over without the rest.
/// </summary>
internal sealed class PartitionCrossover<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly Rewiring<TLoad> wiring;

    /// <summary>By site: the stops on either side of it in the other routes.</summary>
    private readonly (int Before, int After)[] beside;

    /// <summary>By site: one more than the first site of the latest piece that it was in. Keeping one piece may join up others.</summary>
    private readonly int[] pieces;

    /// <param name="other">Routes through the same sites. Any site that is not the subproblem's is passed over.</param>
    public PartitionCrossover(RouteSolution<TLoad> routes, Rewiring<TLoad> wiring, IEnumerable<Part> other)
    {
        this.wiring = wiring;
        var subproblem = routes.Context.Subproblem;
        beside = new (int, int)[routes.SiteCount];
        pieces = new int[routes.SiteCount];
        foreach (var part in other)
        {
            int[] sites = [.. part.Sites.Select(subproblem.NumberOf).Where(site => site >= 0)];
            int depot = subproblem.NumberOf(part.DepotNode);
            for (int at = 0; at < sites.Length; at++)
            {
                beside[sites[at]] = (
                    at > 0 ? sites[at - 1] : routes.IsSelfAnchored ? sites[^1] : depot,
                    at + 1 < sites.Length ? sites[at + 1] : routes.IsSelfAnchored ? sites[0] : routes.EndFor(depot));
            }
        }
    }

    /// <summary>The links to make for each piece, as pairs of ends. A piece is read off the routes as they are when it is asked for.</summary>
    public IEnumerable<List<(int End, int Other)>> Pieces()
    {
        for (int site = 0; site < beside.Length; site++)
        {
            if (pieces[site] == 0 && IsFree(site) && PieceAt(site) is [_, ..] links)
                yield return links;
        }
    }

    /// <summary>Whether a stop is a site that anchors no route.</summary>
    private bool IsFree(int stop) => (uint)stop < (uint)beside.Length && !wiring.IsAnchor(2 * wiring.SlotOf(stop));

    /// <summary>Null if the piece needs other anchors than it sets free.</summary>
    private List<(int, int)>? PieceAt(int first)
    {
        // The ends whose links go, by their stop; and the links that come, from each site.
        Dictionary<int, Stack<int>> loose = [];
        List<(int Site, int Stop)> wanted = [];
        var open = new Stack<int>([first]);
        pieces[first] = first + 1;
        while (open.TryPop(out int site))
        {
            List<int> missing = [beside[site].Before, beside[site].After];
            for (int end = 2 * wiring.SlotOf(site), last = end + 1; end <= last; end++)
            {
                int mate = wiring.MateOf(end);
                if (missing.Remove(wiring.StopAt(mate)))
                    continue;
                Loosen(end);
                if (wiring.IsAnchor(mate))
                    Loosen(mate);
                Reach(wiring.StopAt(mate));
            }
            missing.ForEach(Reach);
            wanted.AddRange(missing.Where(stop => !IsFree(stop) || stop > site).Select(stop => (site, stop)));
        }

        List<(int, int)> links = [];
        foreach (var (site, stop) in wanted)
        {
            if (Take(site) is not { } end || Take(stop) is not { } other)
                return null;
            links.Add((end, other));
        }
        return loose.Values.All(ends => ends.Count == 0) ? links : null;

        void Reach(int stop)
        {
            if (!IsFree(stop) || pieces[stop] == first + 1)
                return;
            pieces[stop] = first + 1;
            open.Push(stop);
        }

        void Loosen(int end)
        {
            loose.TryAdd(wiring.StopAt(end), []);
            loose[wiring.StopAt(end)].Push(end);
        }

        int? Take(int stop) => loose.TryGetValue(stop, out var ends) && ends.TryPop(out int end) ? end : null;
    }
}
