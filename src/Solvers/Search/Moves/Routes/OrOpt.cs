using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// Or-opt (Or, 1976): moves a string of stops to another place in its own route. The string is the positions from
/// <paramref name="first"/> to <paramref name="last"/>, in that order even if it is backwards, and it goes after position
/// <paramref name="gap"/>. So <c>a [b c] d e | f</c> becomes <c>a d e [b c] f</c>. With a long string this is the 3-opt move that
/// reverses nothing, which directed routes depend on.
/// </summary>
internal readonly struct OrOpt<TLoad>(RouteSolution<TLoad> routes, int part, int first, int last, int gap) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly int low = Math.Min(first, last), high = Math.Max(first, last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(double threshold)
    {
        var route = routes[part];
        if (low < 1 || high >= route.Last || gap < 0 || (gap >= low - 1 && gap <= high))
            return double.PositiveInfinity;

        // Whichever way the string goes, the same three links are lost and made, so this spares a branch that cannot be predicted.
        var moved = route.Segment(first, last);
        var lost = route.Segment(low - 1, high + 1).Load + route.LinkAfter(gap);
        var made = routes.Link(route.Stops[low - 1], route.Stops[high + 1])
            + routes.Link(route.Stops[gap], moved.First) + moved.Load + routes.Link(moved.Last, route.Stops[gap + 1]);
        return routes.Costs.Change(part, routes.Costs[part].Load - lost + made);
    }

    public void Apply()
    {
        var route = routes[part];
        int from = Math.Min(gap, low - 1), to = Math.Max(gap, high) + 1;
        var draft = routes.Draft(0, route, from);
        if (gap > high)
            routes.Append(draft, route, high + 1, gap);
        routes.Append(draft, route, first, last);
        if (gap < low)
            routes.Append(draft, route, gap + 1, low - 1);
        routes.Append(draft, route.Stops[to]);
        routes.Commit(part, from, to, draft);
    }
}
