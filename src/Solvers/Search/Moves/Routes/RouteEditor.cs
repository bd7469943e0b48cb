using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>Eliminates a route by cheapest insertion of its sites, and splits one at its best cut.</summary>
internal sealed class RouteEditor<TLoad>(RouteSolution<TLoad> routes) : IPartEditor
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int Unplaced = -1;

    public void Eliminate(int part)
    {
        var waiting = new Queue<int>(routes.SitesOf(part).ToArray().Select(routes.Turns.SiteOf));
        foreach (int site in waiting)
            routes.Places[site] = (Unplaced, 0);
        routes.Close(part);

        // A site with no placed neighbour waits for one. When all that are left are such, it is tried everywhere.
        for (int passedOver = 0; waiting.TryDequeue(out int site);)
        {
            var best = BesideNeighbours(site);
            if (best.Part == Unplaced && passedOver++ < waiting.Count)
            {
                waiting.Enqueue(site);
                continue;
            }
            Insert(best.Part == Unplaced ? Anywhere(site) : best);
            passedOver = 0;
        }
    }

    public bool Split(int part)
    {
        // A tour with no depot falls in two only when it is cut twice, and one cut is at its anchor: that goes to its longest link.
        if (routes.IsSelfAnchored)
            new Rotation<TLoad>(routes, part, routes.Places[routes.LongestLink(part).Site].At, -1).Apply();
        int depot = routes.DepotOf(part), cut = 0;
        double least = double.PositiveInfinity;
        for (int first = routes.IsSelfAnchored ? 1 : 2; first < routes[part].Last; first++)
        {
            var (kept, opened) = new RouteSplit<TLoad>(routes, part, first, depot).Loads();
            if (routes.Costs.CostOfHalves(part, kept, opened) is var cost && cost < least)
                (least, cut) = (cost, first);
        }
        if (cut > 0)
            new RouteSplit<TLoad>(routes, part, cut, depot).Apply();
        return cut > 0;
    }

    private Gap BesideNeighbours(int site)
    {
        var best = Gap.None;
        foreach (int neighbour in routes.Context.Neighbours.Of(site))
        {
            var (part, at) = routes.Places[neighbour];
            for (int after = Math.Max(0, at - 1); part != Unplaced && after <= at; after++)
                best = Better(best, site, part, after);
        }
        return best;
    }

    private Gap Anywhere(int site)
    {
        var best = Gap.None;
        for (int part = 0; part < routes.PartCount; part++)
        {
            for (int after = 0; after < routes[part].Last; after++)
                best = Better(best, site, part, after);
        }
        return best;
    }

    private Gap Better(Gap best, int site, int part, int after)
    {
        best = BetterAs(best, site, part, after);
        return routes.Turns.Of(site) == site ? best : BetterAs(best, routes.Turns.Of(site), part, after);
    }

    private Gap BetterAs(Gap best, int stop, int part, int after)
    {
        var route = routes[part];
        var added = routes.Link(route.Stops[after], stop) + routes.Link(stop, route.Stops[after + 1]) - route.LinkAfter(after);
        double change = routes.Costs.Change(part, routes.Costs[part].Load + added);
        return change < best.Change || best.Part == Unplaced ? new Gap(stop, part, after, change) : best;
    }

    private void Insert(Gap gap)
    {
        var draft = routes.Draft(0, routes[gap.Part], gap.After);
        routes.Append(draft, gap.Stop);
        routes.Append(draft, routes[gap.Part].Stops[gap.After + 1]);
        routes.Commit(gap.Part, gap.After, gap.After + 1, draft);
    }

    /// <summary>A place for a site as one of its stops, and what it would add there.</summary>
    private readonly record struct Gap(int Stop, int Part, int After, double Change)
    {
        public static Gap None => new(0, Unplaced, 0, double.PositiveInfinity);
    }
}
