using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>
/// Paths or tours as arrays of stops, with the load up to each, so that any move is weighed in constant time. The first
/// and last stop of a route stay put: they are the depot, or <see cref="OpenEnd"/>, or for a tour with no depot both the
/// same site of its own. Half of a site's service is counted in the link on either side of it.
/// </summary>
internal sealed class RouteSet<TLoad>(Subproblem region, TravelLoads<TLoad> travel, CostEvaluator<TLoad> costs)
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>The stop beyond the free end of a path, at no distance from any site.</summary>
    public const int OpenEnd = -1;

    private readonly int siteCount = region.SiteCount;
    private readonly Route firstDraft = new(), secondDraft = new();
    private Route[] routes = new Route[16];

    /// <summary>By site: its route, and its position there. The site that closes a tour is at position zero.</summary>
    public (int Part, int At)[] Places { get; } = new (int, int)[region.SiteCount];

    /// <summary>Whether routes begin and end at a site of their own.</summary>
    public bool SelfAnchored { get; } = region.Model is { Shape: Shape.Tour, HasDepot: false };

    public Route this[int part] => routes[part];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLoad Link(int a, int b)
    {
        TLoad load = (a | b) < 0 ? default : travel.Link(a, b);
        return travel.HasService ? load + HalfServices(a, b) : load;
    }

    /// <summary>Gives a part, old or just opened, these sites in this order.</summary>
    public void Assign(int part, ReadOnlySpan<int> sites)
    {
        if (part >= routes.Length)
            Array.Resize(ref routes, 2 * part);
        var draft = Draft(0);
        int first = SelfAnchored ? sites[0] : region.Depot;
        draft.Begin(first, default);
        foreach (int site in SelfAnchored ? sites[1..] : sites)
            Append(draft, site);
        Append(draft, region.Model.Shape == Shape.Tour ? first : OpenEnd);
        routes[part] ??= new Route();
        Commit(part, 0, routes[part].Last, draft);
    }

    public ReadOnlySpan<int> SitesOf(int part) => routes[part].Stops.AsSpan((SelfAnchored ? 0 : 1)..routes[part].Last);

    /// <summary>Closes a part whose sites are all elsewhere, or about to be.</summary>
    public void Close(int part)
    {
        costs.Close(part);
        (routes[part], routes[costs.Count]) = (routes[costs.Count], routes[part]);
        for (int at = 0; part < costs.Count && at < routes[part].Last; at++)
            Place(routes[part].Stops[at], part, at);
    }

    /// <summary>One of two scratch routes, in which a move lays out the stops that it changes.</summary>
    public Route Draft(int which) => which == 0 ? firstDraft : secondDraft;

    /// <summary>Starts a draft at a stop that stays where it is.</summary>
    public Route Draft(int which, Route route, int at)
    {
        Draft(which).Begin(route.Stops[at], route.Sums[at]);
        return Draft(which);
    }

    public void Append(Route draft, int stop)
    {
        draft.Reserve(draft.Last + 2);
        draft.Sums[draft.Last + 1] = draft.Sums[draft.Last] + Link(draft.Stops[draft.Last], stop);
        draft.Stops[++draft.Last] = stop;
    }

    /// <summary>Appends a route's stops from one position to another, forwards or backwards.</summary>
    public void Append(Route draft, Route route, int from, int to)
    {
        Append(draft, route.Stops[from]);
        int step = to >= from ? 1 : -1, last = draft.Last;
        draft.Reserve(last + Math.Abs(to - from) + 1);
        var (stops, sums, start, origin) = (draft.Stops, draft.Sums, draft.Sums[last], route.Sums[from]);
        for (int at = from; at != to;)
        {
            at += step;
            stops[++last] = route.Stops[at];
            sums[last] = start + (route.Sums[at] - origin) * step;
        }
        draft.Last = last;
    }

    /// <summary>
    /// Puts a draft in place of a route's stops from one position to another. Unless that is the route's end, both end at one stop.
    /// </summary>
    public void Commit(int part, int from, int to, Route draft)
    {
        var route = routes[part];
        int end = from + draft.Last, shift = end - to, last = route.Last + shift;
        route.Reserve(last + 1);
        var (stops, sums) = (route.Stops, route.Sums);
        var gain = draft.Sums[draft.Last] - sums[to];
        if (shift != 0)
        {
            Array.Copy(stops, to + 1, stops, end + 1, last - end);
            Array.Copy(sums, to + 1, sums, end + 1, last - end);
        }
        AddToAll(sums.AsSpan(end + 1, last - end), gain);
        Array.Copy(draft.Stops, 0, stops, from, draft.Last + 1);
        Array.Copy(draft.Sums, 0, sums, from, draft.Last + 1);
        route.Last = last;
        for (int at = from, stop = shift == 0 ? end : last; at < stop; at++)
            Place(stops[at], part, at);
        costs.Set(part, sums[last]);
    }

    /// <summary>On a long route this is most of what a move costs. A narrow load is repeated across a vector.</summary>
    private static void AddToAll(Span<TLoad> sums, TLoad gain)
    {
        int done = 0;
        if (TLoad.Lanes == 1)
        {
            var vectors = MemoryMarshal.Cast<TLoad, Vector256<double>>(sums);
            foreach (ref var vector in vectors)
                vector += Vector256.Create(gain.Main);
            done = vectors.Length * Vector256<double>.Count;
        }
        foreach (ref var sum in sums[done..])
            sum += gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int stop, int part, int at)
    {
        if ((uint)stop < (uint)siteCount)
            Places[stop] = (part, at);
    }

    private TLoad HalfServices(int a, int b) => ((a < 0 ? default : travel.Services[a]) + (b < 0 ? default : travel.Services[b])) * 0.5;

    internal sealed class Route
    {
        public int[] Stops = new int[8];

        /// <summary>By position: the load from the first stop to there.</summary>
        public TLoad[] Sums = new TLoad[8];

        /// <summary>The position of the last stop.</summary>
        public int Last;

        /// <summary>The load between two positions, given in either order.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TLoad Between(int a, int b) => Sums[Math.Max(a, b)] - Sums[Math.Min(a, b)];

        public void Begin(int stop, TLoad sum) => (Stops[0], Sums[0], Last) = (stop, sum, 0);

        public void Reserve(int count)
        {
            if (count <= Stops.Length)
                return;
            Array.Resize(ref Stops, 2 * count);
            Array.Resize(ref Sums, 2 * count);
        }
    }
}
