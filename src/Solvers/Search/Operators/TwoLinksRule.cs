using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Replaces two links: by 2-opt within a route, and by 2-opt* between two.</summary>
internal readonly struct TwoLinksRule<TLoad> : IPairingRule<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Try(RouteSolution<TLoad> routes, Pairing pairing, double threshold)
    {
        var (part, at, otherPart, beside, way, side, _) = pairing;
        var travel = routes.Context.Travel;

        // A cut comes after a position, so the cut on the lower side of a stop is one less than its position.
        int cut = at + (way >> 1), otherCut = beside + (side >> 1);
        if (part == otherPart)
            MoveTrial.Try(new TwoOpt<TLoad>(routes, part, Math.Min(at, beside) + (way >> 1), Math.Max(at, beside) + (way >> 1)), travel, threshold);
        else if (way == side)
            MoveTrial.Try(new CrossedTwoOptStar<TLoad>(routes, part, cut, otherPart, otherCut), travel, threshold);
        else
            MoveTrial.Try(new TwoOptStar<TLoad>(routes, part, cut, otherPart, otherCut), travel, threshold);
    }
}
