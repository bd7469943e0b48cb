using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// CROSS-exchange (Taillard et al., 1997): two routes swap strings of stops. So <c>a [b c] d</c> and <c>x [y] z</c> become
/// <c>a [y] d</c> and <c>x [b c] z</c>. The first route's string is the positions from <paramref name="first"/> to
/// <paramref name="last"/>, and goes in that order. The second's is those between <paramref name="before"/> and
/// <paramref name="after"/>, and goes whichever way round is lighter.
/// </summary>
internal struct CrossExchange<TLoad>(RouteSolution<TLoad> routes, int partA, int first, int last, int partB, int before, int after) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly int low = Math.Min(first, last), high = Math.Max(first, last);
    private bool reversesSecond;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(double threshold)
    {
        Route<TLoad> a = routes[partA], b = routes[partB];
        if (low < 1 || high >= a.Last || before < 0 || after > b.Last)
            return double.PositiveInfinity;
        var costs = routes.Costs;
        double changeB = costs.Change(partB, routes.Join(b.Head(before), a.Segment(first, last), b.Tail(after)).Load);

        // Most exchanges fail even without the two links that the first route needs, which then need not be weighed.
        Segment<TLoad> head = a.Head(low - 1), tail = a.Tail(high + 1), taken = b.Segment(before + 1, after - 1);
        if (!routes.IsDirected && changeB + costs.Change(partA, head.Load + taken.Load + tail.Load) >= threshold)
            return threshold;
        var forwards = routes.Join(head, taken, tail).Load;
        var backwards = after - before == 2 ? forwards : routes.Join(head, b.Segment(after - 1, before + 1), tail).Load;
        reversesSecond = costs.Cost(backwards) < costs.Cost(forwards) - 1e-14;
        return changeB + costs.Change(partA, reversesSecond ? backwards : forwards);
    }

    public readonly void Apply()
    {
        Route<TLoad> a = routes[partA], b = routes[partB];
        var draftA = routes.Draft(0, a, low - 1);
        routes.Append(draftA, b, reversesSecond ? after - 1 : before + 1, reversesSecond ? before + 1 : after - 1);
        routes.Append(draftA, a.Stops[high + 1]);
        var draftB = routes.Draft(1, b, before);
        routes.Append(draftB, a, first, last);
        routes.Append(draftB, b.Stops[after]);
        routes.Commit(partA, low - 1, high + 1, draftA);
        routes.Commit(partB, before, after, draftB);
    }
}
