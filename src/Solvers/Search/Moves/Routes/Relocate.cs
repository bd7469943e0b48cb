using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// Relocate: moves a string of stops to another route. The string is the positions from <paramref name="first"/> to
/// <paramref name="last"/>, in that order even if it is backwards, and it goes after position <paramref name="gap"/>.
/// So <c>a [b c] d</c> and <c>x | y</c> become <c>a d</c> and <c>x [b c] y</c>.
/// </summary>
internal readonly struct Relocate<TLoad>(RouteSolution<TLoad> routes, int source, int first, int last, int target, int gap) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly int low = Math.Min(first, last), high = Math.Max(first, last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(double threshold)
    {
        Route<TLoad> a = routes[source], b = routes[target];
        if (low < 1 || high >= a.Last || gap < 0 || a.Last - (high - low + 1) < routes.FewestLinks)
            return double.PositiveInfinity;
        return routes.Costs.Change(source, routes.Join(a.Head(low - 1), a.Tail(high + 1)).Load)
            + routes.Costs.Change(target, routes.Join(b.Head(gap), a.Segment(first, last), b.Tail(gap + 1)).Load);
    }

    public void Apply()
    {
        Route<TLoad> a = routes[source], b = routes[target];
        var draftA = routes.Draft(0, a, low - 1);
        routes.Append(draftA, a.Stops[high + 1]);
        var draftB = routes.Draft(1, b, gap);
        routes.Append(draftB, a, first, last);
        routes.Append(draftB, b.Stops[gap + 1]);
        routes.Commit(source, low - 1, high + 1, draftA);
        routes.Commit(target, gap, gap + 1, draftB);
        routes.CloseIfEmpty(source);
    }
}
