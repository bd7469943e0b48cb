using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>Serves the street at a position of a route, which is not an anchor, in its other direction.</summary>
internal readonly struct Flip<TLoad>(RouteSolution<TLoad> routes, int part, int at) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    public double Change(double threshold)
    {
        var route = routes[part];
        int turned = routes.Turns.Of(route.Stops[at]);
        return turned == route.Stops[at]
            ? double.PositiveInfinity
            : routes.Costs.Change(part, routes.Join(route.Head(at - 1), new Segment<TLoad>(turned, turned, default), route.Tail(at + 1)).Load);
    }

    public void Apply()
    {
        var route = routes[part];
        var draft = routes.Draft(0, route, at - 1);
        routes.Append(draft, routes.Turns.Of(route.Stops[at]));
        routes.Append(draft, route.Stops[at + 1]);
        routes.Commit(part, at - 1, at + 1, draft);
    }
}
