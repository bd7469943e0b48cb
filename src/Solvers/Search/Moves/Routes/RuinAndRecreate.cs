using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;
using Coppice.Solvers.Search.Tuning;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// Ruin and recreate by string removal (SISR; Christiaens and Vanden Berghe, 2020): takes a few short strings of sites out near one
/// place, mostly from different routes, and puts each site back where it costs least.
/// </summary>
internal sealed class RuinAndRecreate<TLoad>(RouteSolution<TLoad> routes)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int Nowhere = -1;

    /// <summary>How many sites are looked at for strings to remove, and after how many a route may give a second one.</summary>
    private const int MostLooks = 12, LooksAtOtherRoutes = 4;

    /// <summary>How often the best place for a site is sought again because its links had been estimated too low.</summary>
    private const int MostEstimates = 8;

    private readonly RouteOverlay<TLoad> overlay = new(routes);
    private readonly TravelLoads<TLoad> travel = routes.Context.Travel;
    private readonly NeighbourLists neighbours = routes.Context.Neighbours;
    private readonly List<int> removed = [];

    /// <summary>Keeps the outcome if it adds less than a threshold to the penalised cost, and returns what it added; zero if it is not kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(int seed, double threshold, ref SplitMix64 random)
    {
        overlay.Begin(routes.PartCount);
        Ruin(seed, ref random);
        double change = Recreate(ref random) ? overlay.Change() : double.PositiveInfinity;

        // Most outcomes with no change at all are the very routes that there were.
        if (change >= threshold || Math.Abs(change) <= 1e-12)
            return 0;
        overlay.Commit();
        return change;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ruin(int site, ref SplitMix64 random)
    {
        removed.Clear();
        for (int strings = 1 + random.Below(SearchParameters.Moves.MostStrings), looks = 0; strings > 0 && looks < MostLooks; looks++)
        {
            int node = overlay.NodeOf(site), part = overlay[node].Part;
            if (part != RouteOverlay<TLoad>.Removed && !overlay.IsAnchor(node) && (looks > LooksAtOtherRoutes || !overlay.IsTouched(part)))
            {
                int length = 1 + random.Below(SearchParameters.Moves.LongestString), first = site;
                for (int back = random.Below(length); back > 0 && !overlay.IsAnchor(overlay[first].Previous); back--)
                    first = overlay[first].Previous;
                overlay.Remove(first, length, removed);
                strings--;
            }
            site = neighbours.Pick(removed.Count == 0 ? site : removed[random.Below(removed.Count)], random.Next());
        }
    }

    /// <summary>Puts the sites back in random order. Returns false if some site finds no place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Recreate(ref SplitMix64 random)
    {
        for (int left = removed.Count; left > 0; left--)
        {
            int pick = random.Below(left);
            if (!Insert(removed[pick], ref random))
                return false;
            removed[pick] = removed[left - 1];
        }
        return true;
    }

    /// <summary>The best place on estimated links may be a poor one. It is then sought again, now that those links are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Insert(int site, ref SplitMix64 random)
    {
        // Each bit is clear one time in 32, and a neighbour whose bit is clear is passed over: SISR's blink.
        ulong open = random.Next() | random.Next() | random.Next() | random.Next() | random.Next();
        for (int tries = 1; ; tries++)
        {
            travel.StartEstimating();
            var place = BestPlace(site, open);
            bool mayBeWrong = travel.StopEstimating() && tries < MostEstimates;
            if (place.After == Nowhere)
                return false;
            ref var before = ref overlay[place.After];
            TLoad there = routes.Link(before.Stop, site), onward = routes.Link(site, overlay[before.Next].Stop);
            if (mayBeWrong && routes.Costs.Cost(there + onward - before.Onward - place.Added) > 1e-12)
                continue;
            overlay.Insert(site, place.After, there, onward);
            return true;
        }
    }

    /// <summary>Tries both sides of each neighbour, and both ends of each route that has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Place BestPlace(int site, ulong open)
    {
        var best = new Place { Change = double.PositiveInfinity, After = Nowhere };
        foreach (int neighbour in neighbours.Of(site))
        {
            int node = overlay.NodeOf(neighbour);
            ref var beside = ref overlay[node];
            if (beside.Part == RouteOverlay<TLoad>.Removed || ((open = ulong.RotateRight(open, 1)) & 1) == 0)
                continue;
            TLoad there = routes.Link(neighbour, site), back = routes.IsDirected ? routes.Link(site, neighbour) : there;
            Consider(node, beside.Part, there + routes.Link(site, overlay[beside.Next].Stop) - beside.Onward, ref best);

            // The stop before the anchor of a tour is the one before the route's last node.
            int previous = overlay.IsAnchor(node) ? overlay[node + 1].Previous : beside.Previous;
            Consider(previous, beside.Part, back + routes.Link(overlay[previous].Stop, site) - overlay[previous].Onward, ref best);
        }
        foreach (int part in overlay.Touched)
        {
            int head = overlay.Head(part), last = overlay[head + 1].Previous;
            Consider(head, part, Detour(head, site), ref best);
            Consider(last, part, Detour(last, site), ref best);
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLoad Detour(int after, int site)
    {
        ref var before = ref overlay[after];
        return routes.Link(before.Stop, site) + routes.Link(site, overlay[before.Next].Stop) - before.Onward;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(int after, int part, TLoad added, ref Place best)
    {
        double change = overlay.ChangeIfAdded(part, added);
        if (change < best.Change)
            best = new Place { Change = change, After = after, Added = added };
    }

    private struct Place
    {
        public TLoad Added;
        public double Change;
        public int After;
    }
}
