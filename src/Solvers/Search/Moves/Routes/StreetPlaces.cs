using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;
using Coppice.Solvers.Search.Tuning;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// Finds where ruin and recreate puts a street back, and in which direction. A street's neighbours mostly follow each other, so each gap
/// is tried once, and given up after its first link if that is too much. The way to and from a depot passes many streets far from its
/// ends, and can serve any of them at no further cost, so the ends of a few routes are tried as well.
/// </summary>
internal sealed class StreetPlaces<TLoad>(RouteSolution<TLoad> routes, RouteOverlay<TLoad> overlay)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly TravelLoads<TLoad> travel = routes.Context.Travel;
    private readonly CostEvaluator<TLoad> costs = routes.Costs;
    private readonly NeighbourLists neighbours = routes.Context.Neighbours;
    private readonly int otherRoutes = routes.Context.Model.HasDepot ? SearchParameters.Moves.RouteEndsForStreets : 0;

    /// <summary>By site: the last search that tried the gap after it.</summary>
    private readonly long[] tried = new long[routes.SiteCount];
    private long search;
    private Insertion<TLoad> best;

    /// <param name="open">A neighbour whose bit is clear is passed over.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Insertion<TLoad> Best(int site, ulong open)
    {
        best = new Insertion<TLoad> { Change = double.PositiveInfinity, After = Insertion<TLoad>.Nowhere };
        search++;
        foreach (int neighbour in neighbours.Of(site))
        {
            int node = overlay.NodeOf(neighbour);
            ref var beside = ref overlay[node];
            if (beside.Part == RouteOverlay<TLoad>.Removed || ((open = ulong.RotateRight(open, 1)) & 1) == 0)
                continue;
            TryGap(site, node);
            TryGap(site, overlay.IsAnchor(node) ? overlay[node + 1].Previous : beside.Previous);
        }
        foreach (int part in overlay.Touched)
            TryEnds(site, part);

        // Successive searches take the routes in turn.
        for (int count = Math.Min(otherRoutes, routes.PartCount); count > 0; count--)
            TryEnds(site, (int)((search * otherRoutes + count) % routes.PartCount));
        return best;
    }

    private void TryEnds(int site, int part)
    {
        TryGap(site, overlay.Head(part));
        TryGap(site, overlay[overlay.Head(part) + 1].Previous);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryGap(int site, int after)
    {
        if (after < tried.Length)
        {
            if (tried[after] == search)
                return;
            tried[after] = search;
        }
        ref var before = ref overlay[after];
        int from = before.Stop, to = overlay[before.Next].Stop;
        var untravelled = travel.AtSites[site] + routes.Halves(from, to) - before.Onward;
        for (int stop = site, turned = routes.Turns.Of(site); ; stop = turned)
        {
            var added = from < 0 ? untravelled : untravelled + travel.StreetLink(from, stop);
            if (costs.Cost(added) < best.Change)
            {
                added = to < 0 ? added : added + travel.StreetLink(stop, to);
                if (costs.Cost(added) < best.Change && overlay.ChangeIfAdded(before.Part, added) is var change && change < best.Change)
                    best = new Insertion<TLoad> { Added = added, Change = change, Stop = stop, After = after };
            }
            if (stop == turned)
                return;
        }
    }
}
