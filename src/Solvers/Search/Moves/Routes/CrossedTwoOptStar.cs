using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// The other way to rejoin two routes that are cut as for <see cref="TwoOptStar{TLoad}"/>: head to head, and tail to tail.
/// So <c>a b | c d</c> and <c>w x | y z</c> become <c>a b x w</c> and <c>d c y z</c>. Each route keeps its own anchors.
/// </summary>
internal readonly struct CrossedTwoOptStar<TLoad>(RouteSolution<TLoad> routes, int partA, int cutA, int partB, int cutB) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(double threshold)
    {
        Route<TLoad> a = routes[partA], b = routes[partB];
        int lastA = cutA + cutB + 1;
        if ((cutA | cutB) < 0 || Math.Min(lastA, a.Last + b.Last - lastA) < routes.FewestLinks)
            return double.PositiveInfinity;

        // Where the anchors are the same stop, the reversed head and tail bring the right one with them.
        bool sameAnchor = a.End == b.Start;
        var head = sameAnchor ? b.Segment(cutB, 0) : cutB == 0 ? Stop(a.End) : routes.Join(b.Segment(cutB, 1), Stop(a.End));
        var tail = sameAnchor ? a.Segment(a.Last, cutA + 1)
            : cutA + 1 == a.Last ? Stop(b.Start)
            : routes.Join(Stop(b.Start), a.Segment(a.Last - 1, cutA + 1));
        return routes.Costs.Change(partA, routes.Join(a.Head(cutA), head).Load)
            + routes.Costs.Change(partB, routes.Join(tail, b.Tail(cutB + 1)).Load);
    }

    public void Apply()
    {
        Route<TLoad> a = routes[partA], b = routes[partB];
        var draftA = routes.Draft(0, a, cutA);
        int last = a.End == b.Start ? 0 : 1;
        if (cutB >= last)
            routes.Append(draftA, b, cutB, last);
        if (last > 0)
            routes.Append(draftA, a.End);


        // A tail of one site was weighed backwards together with its anchor, and so turned, which a stretch of one stop is not.
        var draftB = routes.Draft(1, b, 0);
        if (last == 0 && cutA + 2 == a.Last)
            routes.Append(draftB, routes.Turns.Of(a.Stops[cutA + 1]));
        else if (cutA + 1 < a.Last)
            routes.Append(draftB, a, a.Last - 1, cutA + 1);
        routes.Append(draftB, b.Stops[cutB + 1]);
        routes.Commit(partA, cutA, a.Last, draftA);
        routes.Commit(partB, 0, cutB + 1, draftB);
        routes.CloseIfEmpty(a.Last == 1 ? partA : partB);
    }

    private static Segment<TLoad> Stop(int stop) => new(stop, stop, default);
}
