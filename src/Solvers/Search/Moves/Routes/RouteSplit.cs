using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// Makes the stops of a route from position <paramref name="first"/> on into a new route from a depot, or -1.
/// So <c>D a b [c d] D</c> becomes <c>D a b D</c> and <c>E [c d] E</c>.
/// </summary>
internal readonly struct RouteSplit<TLoad>(RouteSolution<TLoad> routes, int part, int first, int depot) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>The position of the route's first site.</summary>
    private int Start => routes.IsSelfAnchored ? 0 : 1;

    /// <summary>The loads of what is left and of the new route.</summary>
    public (TLoad Kept, TLoad Opened) Loads() => (
        routes.Anchored(routes.DepotOf(part), routes[part].Segment(Start, first - 1)),
        routes.Anchored(depot, routes[part].Segment(first, routes[part].Last - 1)));

    public double Change(double threshold)
    {
        if (first <= Start)
            return double.PositiveInfinity;
        var (kept, opened) = Loads();
        return routes.Costs.Change(part, kept) + routes.Costs.Penalised(routes.Costs[part], opened);
    }

    public void Apply()
    {
        int[] sites = [.. routes.SitesOf(part)];
        routes.Assign(part, routes.DepotOf(part), sites.AsSpan(..(first - Start)));
        routes.Open(depot, sites.AsSpan((first - Start)..), like: part);
    }
}
