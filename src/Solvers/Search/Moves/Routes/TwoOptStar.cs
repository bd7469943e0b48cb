using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// 2-opt* (Potvin and Rousseau, 1995): cuts two routes after the given positions, and gives each the other's tail.
/// So <c>a b | c d</c> and <c>w x | y z</c> become <c>a b y z</c> and <c>w x c d</c>. Each route keeps its own anchors (depot or open end).
/// </summary>
internal readonly struct TwoOptStar<TLoad>(RouteSolution<TLoad> routes, int partA, int cutA, int partB, int cutB) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(double threshold)
    {
        Route<TLoad> a = routes[partA], b = routes[partB];
        if (cutA < 0 || cutB < 0 || Math.Min(cutA + b.Last - cutB, cutB + a.Last - cutA) < routes.FewestLinks)
            return double.PositiveInfinity;
        return routes.Costs.Change(partA, routes.Join(a.Head(cutA), TailEndingAt(b, cutB + 1, a.End)).Load)
            + routes.Costs.Change(partB, routes.Join(b.Head(cutB), TailEndingAt(a, cutA + 1, b.End)).Load);
    }

    public void Apply()
    {
        Route<TLoad> a = routes[partA], b = routes[partB];
        Route<TLoad> draftA = Draft(0, a, cutA, b, cutB), draftB = Draft(1, b, cutB, a, cutA);
        routes.Commit(partA, cutA, a.Last, draftA);
        routes.Commit(partB, cutB, b.Last, draftB);
        routes.CloseIfEmpty(a.Last == 1 ? partA : partB);
    }

    /// <summary>A route's stops from a position on, with another anchor in the place of its last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Segment<TLoad> TailEndingAt(Route<TLoad> route, int from, int end) => route.End == end ? route.Tail(from)
        : from == route.Last ? new Segment<TLoad>(end, end, default)
        : routes.Join(route.Segment(from, route.Last - 1), new Segment<TLoad>(end, end, default));

    private Route<TLoad> Draft(int which, Route<TLoad> own, int cut, Route<TLoad> other, int otherCut)
    {
        var draft = routes.Draft(which, own, cut);
        int last = other.End == own.End ? other.Last : other.Last - 1;
        if (otherCut < last)
            routes.Append(draft, other, otherCut + 1, last);
        if (last < other.Last)
            routes.Append(draft, own.End);
        return draft;
    }
}
