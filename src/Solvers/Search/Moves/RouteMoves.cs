using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves;

/// <summary>
/// The moves on paths and tours. Each puts a site next to one of its neighbours, and is made if it adds less to the
/// ledger's charges than a given tolerance. No move empties a route. Each returns true, and changes nothing, if it
/// looks good on guessed links; the caller then tries it again.
/// </summary>
internal sealed class RouteMoves<TLoad>(Subproblem region, RouteSet<TLoad> routes, TravelLoads<TLoad> travel, CostEvaluator<TLoad> costs)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly bool reversible = !(region.Model is { Shape: Shape.Path, HasDepot: true });
    private readonly int leastLast = routes.SelfAnchored ? 1 : 2;

    /// <summary>2-opt: reverses the stops after position <paramref name="low"/> up to <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Reverse(int part, int low, int high, double tolerance)
    {
        var route = routes[part];
        if (high - low < 2 || low < 0)
            return false;
        int[] stops = route.Stops;
        ref var account = ref costs[part];
        var load = account.Load - route.Between(low, low + 1) - route.Between(high, high + 1)
            + routes.Link(stops[low], stops[high]) + routes.Link(stops[low + 1], stops[high + 1]);
        if (costs.Change(account, load) >= tolerance)
            return false;

        if (travel.StopGuessing())
            return true;
        var draft = routes.Draft(0, route, low);
        routes.Append(draft, route, high, low + 1);
        routes.Append(draft, stops[high + 1]);
        routes.Commit(part, low, high + 1, draft);
        return false;
    }

    /// <summary>
    /// Cuts two routes after the given positions, and joins each head to the other's tail; or, crossed, head to head and tail to tail.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool SwapTails(int partA, int cutA, int partB, int cutB, bool crossed, double tolerance)
    {
        if (routes.SelfAnchored || (crossed && !reversible))
            return false;
        RouteSet<TLoad>.Route a = routes[partA], b = routes[partB];
        var (headA, tailA) = (a.Sums[cutA], a.Sums[a.Last] - a.Sums[cutA + 1]);
        var (toA, toB) = crossed ? (cutB, cutB + 1) : (cutB + 1, cutB);
        var (endToA, endToB) = crossed ? (0, b.Last) : (b.Last, 0);
        var loadA = headA + routes.Link(a.Stops[cutA], b.Stops[toA]) + b.Between(toA, endToA);
        var loadB = tailA + routes.Link(a.Stops[cutA + 1], b.Stops[toB]) + b.Between(toB, endToB);
        if (costs.Change(costs[partA], loadA) + costs.Change(costs[partB], loadB) >= tolerance)
            return false;
        int lastA = cutA + 1 + Math.Abs(endToA - toA);
        if (lastA < leastLast || a.Last + b.Last - lastA < leastLast)
            return false;

        if (travel.StopGuessing())
            return true;
        var draftA = routes.Draft(0, a, cutA);
        routes.Append(draftA, b, toA, endToA);
        var draftB = routes.Draft(1, b, crossed ? 0 : cutB);
        if (!crossed)
            routes.Append(draftB, a, cutA + 1, a.Last);
        else if (cutA + 1 < a.Last)
            routes.Append(draftB, a, a.Last - 1, cutA + 1);
        if (crossed)
            routes.Append(draftB, b.Stops[cutB + 1]);
        routes.Commit(partA, cutA, a.Last, draftA);
        routes.Commit(partB, crossed ? 0 : cutB, crossed ? cutB + 1 : b.Last, draftB);
        return false;
    }

    /// <summary>
    /// Or-opt: moves the string of stops from <paramref name="near"/> to <paramref name="far"/> within its route, to lie between
    /// the positions <paramref name="beside"/> and <paramref name="beyond"/>, with its near end at the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Shift(int part, int near, int far, int beside, int beyond, double tolerance)
    {
        var route = routes[part];
        int low = Math.Min(near, far), high = Math.Max(near, far), gap = Math.Min(beside, beyond);
        if (low < 1 || high >= route.Last || gap < 0 || (gap >= low - 1 && gap <= high))
            return false;
        int[] stops = route.Stops;
        ref var account = ref costs[part];
        var load = account.Load - route.Between(low - 1, low) - route.Between(high, high + 1) - route.Between(gap, gap + 1)
            + routes.Link(stops[low - 1], stops[high + 1]) + routes.Link(stops[beside], stops[near]) + routes.Link(stops[far], stops[beyond]);
        if (costs.Change(account, load) >= tolerance)
            return false;

        if (travel.StopGuessing())
            return true;
        var (first, second) = beside < beyond ? (near, far) : (far, near);
        int from = Math.Min(gap, low - 1), to = Math.Max(gap, high) + 1;
        var draft = routes.Draft(0, route, from);
        if (gap > high)
            routes.Append(draft, route, high + 1, gap);
        routes.Append(draft, route, first, second);
        if (gap < low)
            routes.Append(draft, route, gap + 1, low - 1);
        routes.Append(draft, stops[to]);
        routes.Commit(part, from, to, draft);
        return false;
    }

    /// <summary>
    /// Moves a string of one route to lie between two positions of another, with its near end at the first. The stops that
    /// lay between those, if any, take its place, whichever way round is lighter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Exchange(int partA, int near, int far, int partB, int beside, int beyond, double tolerance)
    {
        RouteSet<TLoad>.Route a = routes[partA], b = routes[partB];
        int low = Math.Min(near, far), high = Math.Max(near, far), before = Math.Min(beside, beyond), after = Math.Max(beside, beyond);
        if (low < 1 || high >= a.Last || before < 0 || after > b.Last)
            return false;
        int left = a.Stops[low - 1], right = a.Stops[high + 1], first = before + 1, second = after - 1;
        var loadB = costs[partB].Load - b.Between(before, after)
            + routes.Link(b.Stops[beside], a.Stops[near]) + a.Between(low, high) + routes.Link(a.Stops[far], b.Stops[beyond]);
        var rest = costs[partA].Load - a.Between(low - 1, high + 1);
        double room = tolerance - costs.Change(costs[partB], loadB);

        bool swaps = first <= second;
        if (swaps)
        {
            rest += b.Between(first, second);
            if (costs.Change(costs[partA], rest) >= room)
                return false;
            var forwards = routes.Link(left, b.Stops[first]) + routes.Link(b.Stops[second], right);
            var backwards = first == second ? forwards : routes.Link(left, b.Stops[second]) + routes.Link(b.Stops[first], right);
            if (costs.Cost(backwards) < costs.Cost(forwards))
                (first, second, forwards) = (second, first, backwards);
            if (costs.Change(costs[partA], rest + forwards) >= room)
                return false;
        }
        else if (costs.Change(costs[partA], rest + routes.Link(left, right)) >= room || a.Last - (high - low + 1) < leastLast)
        {
            return false;
        }

        if (travel.StopGuessing())
            return true;
        var draftA = routes.Draft(0, a, low - 1);
        if (swaps)
            routes.Append(draftA, b, first, second);
        routes.Append(draftA, right);
        var draftB = routes.Draft(1, b, before);
        routes.Append(draftB, a, beside < beyond ? near : far, beside < beyond ? far : near);
        routes.Append(draftB, b.Stops[after]);
        routes.Commit(partA, low - 1, high + 1, draftA);
        routes.Commit(partB, before, after, draftB);
        return false;
    }

    /// <summary>Makes another site the one that closes a tour, so that the old one can move.</summary>
    public void Rotate(int part, int at)
    {
        var route = routes[part];
        if (at == 0)
            return;
        var draft = routes.Draft(0);
        draft.Begin(route.Stops[at], default);
        routes.Append(draft, route, at + 1, route.Last);
        routes.Append(draft, route, 1, at);
        routes.Commit(part, 0, route.Last, draft);
    }
}
