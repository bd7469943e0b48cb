using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// 2-opt: reverses the stops of a route after position <paramref name="low"/>, up to and with <paramref name="high"/>.
/// So <c>a [b c d] e</c> becomes <c>a [d c b] e</c>.
/// </summary>
internal readonly struct TwoOpt<TLoad>(RouteSolution<TLoad> routes, int part, int low, int high) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(double threshold)
    {
        if (high - low < 2 || low < 0)
            return double.PositiveInfinity;
        var route = routes[part];
        return routes.Costs.Change(part, routes.Join(route.Head(low), route.Segment(high, low + 1), route.Tail(high + 1)).Load);
    }

    public void Apply()
    {
        var route = routes[part];
        var draft = routes.Draft(0, route, low);
        routes.Append(draft, route, high, low + 1);
        routes.Append(draft, route.Stops[high + 1]);
        routes.Commit(part, low, high + 1, draft);
    }
}
