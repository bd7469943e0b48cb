using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// Starts a route from the stop at position <paramref name="first"/>, and goes round to the stop before it; from the same depot or from
/// another that has room. So <c>D a b [c d] D</c> becomes <c>E [c d] a b E</c>. A tour with no depot only changes its anchor by this,
/// at no cost, so that the old anchor can move.
/// </summary>
internal readonly struct Rotation<TLoad>(RouteSolution<TLoad> routes, int part, int first, int depot) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    public double Change(double threshold)
    {
        var route = routes[part];
        if (routes.IsSelfAnchored)
            return 0;
        if (first < 2 || (depot != route.Start && !routes.Depots.HasRoom(depot)))
            return double.PositiveInfinity;
        return routes.Costs.Change(part, routes.Anchored(depot, routes.Join(route.Segment(first, route.Last - 1), route.Segment(1, first - 1))));
    }

    public void Apply()
    {
        if (!routes.IsSelfAnchored)
        {
            var sites = routes.SitesOf(part);
            routes.Assign(part, depot, [.. sites[(first - 1)..], .. sites[..(first - 1)]]);
        }
        else if (first > 0)
        {
            // Every link stays, so the new order is copied from the old and nothing is weighed again.
            var route = routes[part];
            var draft = routes.Draft(route.Stops[first]);
            routes.Append(draft, route, first + 1, route.Last);
            routes.Append(draft, route, 1, first);
            routes.Commit(part, 0, route.Last, draft);
        }
    }
}
