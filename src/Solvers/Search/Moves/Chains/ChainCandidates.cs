using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Chains;

namespace Coppice.Solvers.Search.Moves.Chains;

/// <summary>
/// The sites that a chain may link each site to, cheapest first. Where sites stand in rows or clusters the nearest all lie one way, so
/// beside those it has each site that no nearer candidate is in front of, as in a Gabriel graph.
/// </summary>
internal static class ChainCandidates
{
    public static (int Site, double Cost)[][] Of<TLoad>(SearchContext<TLoad> context)
        where TLoad : unmanaged, ILoad<TLoad>
    {
        var subproblem = context.Subproblem;
        int[] nearest = subproblem.Closure.Nearest(subproblem.Nodes[..subproblem.SiteCount], Considered, threads: 1);
        var kept = new List<(int Site, double Cost)>[subproblem.SiteCount];
        List<(int Site, double Cost)> seen = [];
        for (int site = 0; site < kept.Length; site++)
        {
            subproblem.Closure.Stop.ThrowIfCancellationRequested();
            seen.Clear();
            foreach (int other in (ReadOnlySpan<int>)[.. nearest.AsSpan(site * Considered, Considered), .. context.Neighbours.Of(site)])
            {
                if (other >= 0 && other != site)
                    seen.Add((other, Cost(site, other)));
            }
            seen.Sort(ByCost);
            kept[site] = [];
            foreach (var candidate in seen)
            {
                if (!kept[site].Contains(candidate) && (kept[site].Count < Nearest || !IsHidden(candidate, kept[site])))
                    kept[site].Add(candidate);
            }
        }
        for (int site = 0; site < kept.Length; site++)
        {
            foreach (var (other, cost) in kept[site])
            {
                if (kept[other].Count < MostCandidates && !kept[other].Contains((site, cost)))
                    kept[other].Add((site, cost));
            }
        }
        Array.ForEach(kept, candidates => candidates.Sort(ByCost));
        return Array.ConvertAll(kept, candidates => candidates.Take(MostCandidates).ToArray());

        double Cost(int site, int other) => context.Costs.Cost(context.Travel.Link(site, other));

        bool IsHidden((int Site, double Cost) far, List<(int Site, double Cost)> nearer)
        {
            foreach (var (site, cost) in nearer)
            {
                if (Cost(site, far.Site) is var onward && cost > 0 && cost * cost + onward * onward < far.Cost * far.Cost)
                    return true;
            }
            return false;
        }
    }

    private static int ByCost((int Site, double Cost) a, (int Site, double Cost) b) => a.Cost != b.Cost ? a.Cost.CompareTo(b.Cost) : a.Site - b.Site;
}
