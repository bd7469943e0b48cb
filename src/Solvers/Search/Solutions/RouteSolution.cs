using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>
/// A subproblem's sites as paths or tours. A route's first and last stop are its anchors, which ordinary moves leave in place: a depot;
/// <see cref="OpenEnd"/>; or, for a tour with no depot, both the same site of its own. Half of what a site adds is counted in the link
/// on either side of it, so a route's load is the sum of its links.
/// </summary>
/// <remarks>A move changes a route by laying out the new stretch in a draft, and committing that in place of the old.</remarks>
internal sealed class RouteSolution<TLoad> : SolutionState<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>The stop beyond the free end of a path, at no distance from any site.</summary>
    public const int OpenEnd = -1;

    private readonly TravelLoads<TLoad> travel;
    private readonly Route<TLoad>[] drafts;
    private readonly bool closed;

    /// <summary>By stop plus one; null where sites add nothing.</summary>
    private readonly TLoad[]? halves;
    private Route<TLoad>[] routes = new Route<TLoad>[16];

    public RouteSolution(SearchContext<TLoad> context)
        : base(context)
    {
        var subproblem = context.Subproblem;
        travel = context.Travel;
        closed = context.Model.Shape == Shape.Tour;
        IsDirected = context.Model.Instance.IsDirected;
        IsSelfAnchored = closed && !context.Model.HasDepot;
        Turns = subproblem.Turns;
        halves = travel.SitesHaveLoads ? [default, .. subproblem.Stops.Select((_, stop) => travel.AtSites[Turns.SiteOf(stop)] * 0.5)] : null;
        drafts = [new(IsDirected, Turns), new(IsDirected, Turns)];
        Places = new (int, int)[SiteCount];
        foreach (var part in subproblem.Parts)
            Open(subproblem.NumberOf(part.DepotNode), [.. part.Sites.Select(subproblem.NumberOf)]);
    }

    /// <summary>By site: its route, and its position there. The site that anchors a tour is at position zero.</summary>
    public (int Part, int At)[] Places { get; }

    public bool IsDirected { get; }

    public Turns Turns { get; }

    /// <summary>Whether routes begin and end at a site of their own.</summary>
    public bool IsSelfAnchored { get; }

    /// <summary>The lowest position at which a move may leave a route's last stop.</summary>
    public int FewestLinks => IsSelfAnchored || MayClose ? 1 : 2;

    public Route<TLoad> this[int part] => routes[part];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLoad Link(int a, int b)
    {
        TLoad load = (a | b) < 0 ? default : travel.Link(a, b);
        return halves is null ? load : load + (halves[a + 1] + halves[b + 1]);
    }

    /// <summary>What a link weighs without its travel, where sites add something.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLoad Halves(int a, int b) => halves![a + 1] + halves[b + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Segment<TLoad> Join(Segment<TLoad> a, Segment<TLoad> b) => new(a.First, b.Last, a.Load + Link(a.Last, b.First) + b.Load);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Segment<TLoad> Join(Segment<TLoad> a, Segment<TLoad> b, Segment<TLoad> c) => Join(Join(a, b), c);

    /// <summary>The load of a route from a depot, or -1, with a segment for its sites.</summary>
    public TLoad Anchored(int depot, Segment<TLoad> sites) => sites.Load
        + (IsSelfAnchored ? Link(sites.Last, sites.First) : Link(depot, sites.First) + Link(sites.Last, EndFor(depot)));

    /// <summary>The last stop of a route with this first one.</summary>
    public int EndFor(int start) => closed ? start : OpenEnd;

    public override int PartOf(int site) => Places[site].Part;

    public override int DepotOf(int part) => IsSelfAnchored ? -1 : routes[part].Start;

    /// <summary>The stops that serve a part's sites.</summary>
    public ReadOnlySpan<int> SitesOf(int part) => routes[part].Stops.AsSpan((IsSelfAnchored ? 0 : 1)..routes[part].Last);

    public override void AddSites(int part, List<int> sites)
    {
        foreach (int stop in SitesOf(part))
            sites.Add(Turns.SiteOf(stop));
    }

    /// <summary>The cost of a part's dearest link between two of its sites, and the site that it leads to; or zero, and its only site.</summary>
    public (int Site, double Cost) LongestLink(int part)
    {
        var route = routes[part];
        var longest = (Site: SitesOf(part)[0], Cost: 0.0);
        for (int at = IsSelfAnchored ? 0 : 1; at < (IsSelfAnchored ? route.Last : route.Last - 1); at++)
        {
            if (Costs.Cost(route.LinkAfter(at)) is var cost && cost > longest.Cost)
                longest = (route.Stops[at + 1], cost);
        }
        return (Turns.SiteOf(longest.Site), longest.Cost);
    }

    public override TLoad LoadFrom(int part, int depot) => Anchored(depot, routes[part].Segment(1, routes[part].Last - 1));

    public override void MoveTo(int part, int depot) => Assign(part, depot, SitesOf(part));

    /// <summary>Adds a part, and returns its number. Unless it is self-anchored it may have no site yet.</summary>
    /// <param name="like">A part whose ceiling and penalty weight it takes, or -1.</param>
    public int Open(int depot, ReadOnlySpan<int> sites, int like = -1)
    {
        int part = Costs.Open(like);
        if (part == routes.Length)
            Array.Resize(ref routes, 2 * part);
        routes[part] ??= new Route<TLoad>(IsDirected, Turns);
        Lay(part, depot, sites);
        return part;
    }

    /// <summary>Gives a part this depot, and these sites in this order.</summary>
    public void Assign(int part, int depot, ReadOnlySpan<int> sites)
    {
        Depots.Release(DepotOf(part));
        Lay(part, depot, sites);
    }

    /// <summary>Closes a part whose sites are all elsewhere, or about to be. The last part takes its number.</summary>
    public void Close(int part)
    {
        Depots.Release(DepotOf(part));
        Costs.Close(part);
        (routes[part], routes[PartCount]) = (routes[PartCount], routes[part]);
        if (part < PartCount)
            Place(part, 0, routes[part].Last);
    }

    public void CloseIfEmpty(int part)
    {
        if (!IsSelfAnchored && routes[part].Last == 1)
            Close(part);
    }

    /// <summary>Starts one of the two drafts at a stop that stays where it is.</summary>
    public Route<TLoad> Draft(int which, Route<TLoad> route, int at)
    {
        drafts[which].Begin(route.Stops[at], route, at);
        return drafts[which];
    }

    /// <summary>Starts the first draft at a new first stop.</summary>
    public Route<TLoad> Draft(int anchor)
    {
        drafts[0].Begin(anchor);
        return drafts[0];
    }

    public void Append(Route<TLoad> draft, int stop) =>
        draft.Append(stop, Link(draft.End, stop), IsDirected ? Link(Turns.Of(stop), Turns.Of(draft.End)) : default);

    /// <summary>Appends a route's stops from one position to another, forwards or backwards.</summary>
    public void Append(Route<TLoad> draft, Route<TLoad> route, int from, int to)
    {
        Append(draft, from > to ? Turns.Of(route.Stops[from]) : route.Stops[from]);
        draft.Continue(route, from, to);
    }

    /// <inheritdoc cref="Route{TLoad}.Replace"/>
    public void Commit(int part, int from, int to, Route<TLoad> draft)
    {
        var route = routes[part];
        route.Replace(from, to, draft);
        Place(part, from, from + draft.Last == to ? to : route.Last);
        Costs.Set(part, route.Sums[route.Last]);
    }

    /// <summary>For each route: its depot, its number of sites, and then the sites.</summary>
    public override void Save(List<int> saved)
    {
        saved.Clear();
        for (int part = 0; part < PartCount; part++)
        {
            saved.Add(DepotOf(part));
            saved.Add(SitesOf(part).Length);
            saved.AddRange(SitesOf(part));
        }
    }

    public override void Restore(List<int> saved)
    {
        Costs.Clear();
        Depots.Reset();
        for (int at = 0; at < saved.Count; at += saved[at + 1] + 2)
            Open(saved[at], CollectionsMarshal.AsSpan(saved).Slice(at + 2, saved[at + 1]));
    }

    public override List<Part> Parts() => [.. Enumerable.Range(0, PartCount).Select(part => Part.Through(
        Array.ConvertAll(SitesOf(part).ToArray(), stop => Context.Subproblem.Stops[stop]), closed, Context.Subproblem.DepotNode(DepotOf(part))))];

    private void Lay(int part, int depot, ReadOnlySpan<int> sites)
    {
        Depots.Take(depot);
        var draft = Draft(IsSelfAnchored ? sites[0] : depot);
        foreach (int site in IsSelfAnchored ? sites[1..] : sites)
            Append(draft, site);
        Append(draft, EndFor(draft.Start));
        Commit(part, 0, routes[part].Last, draft);
    }

    /// <summary>Records where the sites are that stand from one position of a route up to another.</summary>
    private void Place(int part, int from, int to)
    {
        int[] stops = routes[part].Stops;
        var places = Places;
        var turns = Turns;
        for (int at = from; at < to; at++)
        {
            if ((uint)stops[at] < (uint)places.Length)
                places[stops[at]] = (part, at);
            else if (turns.SiteOf(stops[at]) is var site && site != stops[at])
                places[site] = (part, at);
        }
    }
}
