using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private const int Nowhere = Insertion<TLoad>.Nowhere;

    /// <summary>The most routes that one outcome may add.</summary>
    private const int MostOpened = 2;

    /// <summary>How many sites are looked at for strings to remove, and after how many a route may give a second one.</summary>
    private const int MostLooks = 12, LooksAtOtherRoutes = 4;

    /// <summary>How often the best place for a site is sought again because its links had been estimated too low.</summary>
    private const int MostEstimates = 8;

    /// <summary>Each order as often as SISR draws it.</summary>
    private static readonly Ordering[] Orders =
    [
        .. Enumerable.Repeat(Ordering.Random, 4), .. Enumerable.Repeat(Ordering.LargestFirst, 4), .. Enumerable.Repeat(Ordering.FarFirst, 2),
        Ordering.NearFirst,
    ];

    private readonly RouteOverlay<TLoad> overlay = new(routes);
    private readonly TravelLoads<TLoad> travel = routes.Context.Travel;
    private readonly NeighbourLists neighbours = routes.Context.Neighbours;
    private readonly List<int> removed = [];
    private readonly TLoad ones = routes.Context.Travel.LoadOf(_ => 1);
    private readonly bool hasDepot = routes.Context.Model.HasDepot;

    /// <summary>The order in which removed sites are put back: by their load, or by their distance from a depot.</summary>
    private enum Ordering
    {
        Random,
        LargestFirst,
        FarFirst,
        NearFirst,
    }

    private StreetPlaces<TLoad> StreetPlaces => field ??= new StreetPlaces<TLoad>(routes, overlay);

    /// <summary>
    /// Keeps the outcome if it adds less than a threshold to the penalised cost, and returns what it added; zero if it is not kept.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(int seed, double threshold, ref SplitMix64 random)
    {
        int parts = routes.PartCount;
        overlay.Begin(parts + MostOpened);
        Ruin(seed, ref random);
        double change = Recreate(threshold, parts + MostOpened, ref random) ? overlay.Change() : double.PositiveInfinity;

        // Most outcomes with no change at all are the very routes that there were.
        if (change < threshold && Math.Abs(change) > 1e-12)
        {
            overlay.Commit();
            return change;
        }
        while (routes.PartCount > parts)
            routes.Close(routes.PartCount - 1);
        return 0;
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

    /// <summary>Puts the sites back. Returns false as soon as the outcome is bound to fail, since a site seldom makes a route cheaper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Recreate(double threshold, int mostParts, ref SplitMix64 random)
    {
        Order(ref random);
        foreach (int site in removed)
        {
            if (overlay.SoFar >= threshold || !Insert(site, routes.MayOpen && !routes.IsSelfAnchored && routes.PartCount < mostParts, ref random))
                return false;
        }
        return true;
    }

    private double FromDepot(int site) => routes.Costs.Cost(travel.Link(routes.Context.Subproblem.NearestDepot(site), site));

    private void Order(ref SplitMix64 random)
    {
        var sites = CollectionsMarshal.AsSpan(removed);
        Span<double> keys = stackalloc double[sites.Length];
        var rule = Orders[random.Below(Orders.Length)];
        for (int index = 0; index < sites.Length; index++)
        {
            // An insertion sort, as the sites are few.
            int site = sites[index], at = index;
            double key = rule switch
            {
                Ordering.LargestFirst when travel.SitesHaveLoads => -TLoad.Dot(travel.AtSites[site], ones) * (1 + 1e-3 * random.Fraction()),
                Ordering.FarFirst when hasDepot => -FromDepot(site),
                Ordering.NearFirst when hasDepot => FromDepot(site),
                _ => random.Fraction(),
            };
            for (; at > 0 && keys[at - 1] > key; at--)
            {
                keys[at] = keys[at - 1];
                sites[at] = sites[at - 1];
            }
            keys[at] = key;
            sites[at] = site;
        }
    }

    /// <summary>Gives a site a route of its own, if that adds less than its best other place does.</summary>
    private bool TryAlone(int site, double best, ref SplitMix64 random)
    {
        if (routes.DepotFor(site, ref random) is not { } depot)
            return false;
        TLoad there = routes.Link(depot, site);
        if (routes.Costs.Cost(there) >= best)
            return false;
        TLoad back = routes.Link(site, routes.EndFor(depot));
        int like = overlay.Touched[0];
        if (routes.Costs.Penalised(routes.Costs[like], there + back) >= best)
            return false;
        overlay.Insert(site, overlay.Head(routes.Open(depot, [], like)), there, back);
        return true;
    }

    /// <summary>The best place on estimated links may be a poor one. It is then sought again, now that those links are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Insert(int site, bool mayOpen, ref SplitMix64 random)
    {
        // Each bit is clear one time in 32, and a neighbour whose bit is clear is passed over: SISR's blink.
        ulong open = random.Next() | random.Next() | random.Next() | random.Next() | random.Next();
        for (int tries = 1; ; tries++)
        {
            travel.StartEstimating();
            var place = routes.Turns.Exist ? StreetPlaces.Best(site, open) : BestPlace(site, open);
            bool mayBeWrong = travel.StopEstimating() && tries < MostEstimates;
            if (mayOpen && TryAlone(site, place.Change, ref random))
                return true;
            if (place.After == Nowhere)
                return false;
            ref var before = ref overlay[place.After];
            TLoad there = routes.Link(before.Stop, place.Stop), onward = routes.Link(place.Stop, overlay[before.Next].Stop);
            if (mayBeWrong && routes.Costs.Cost(there + onward - before.Onward - place.Added) > 1e-12)
                continue;
            overlay.Insert(place.Stop, place.After, there, onward);
            return true;
        }
    }

    /// <summary>Tries both sides of each neighbour, and both ends of each route that has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Insertion<TLoad> BestPlace(int site, ulong open)
    {
        var best = new Insertion<TLoad> { Change = double.PositiveInfinity, Stop = site, After = Nowhere };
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
    private void Consider(int after, int part, TLoad added, ref Insertion<TLoad> best)
    {
        // The penalty can only add to the cost, so most places are ruled out without it.
        if (routes.Costs.Cost(added) >= best.Change)
            return;
        double change = overlay.ChangeIfAdded(part, added);
        if (change < best.Change)
            best = best with { Change = change, After = after, Added = added };
    }
}
