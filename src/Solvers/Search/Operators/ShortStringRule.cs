using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Moves a string of up to six stops, which begins at the site, to lie beside the neighbour: by Or-opt or by relocation.</summary>
internal readonly struct ShortStringRule<TLoad> : IPairingRule<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Try(RouteSolution<TLoad> routes, Pairing pairing, double threshold) =>
        MoveString(routes, pairing, pairing.At + pairing.Way * Pairing.ExtraStops(pairing.Spare), threshold);

    /// <param name="far">The position of the string's other end.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MoveString(RouteSolution<TLoad> routes, Pairing pairing, int far, double threshold)
    {
        var (part, at, otherPart, beside, _, side, _) = pairing;
        int first = side > 0 ? at : far, last = at + far - first, gap = beside + (side >> 1);
        if (part == otherPart)
            MoveTrial.Try(new OrOpt<TLoad>(routes, part, first, last, gap), routes.Context.Travel, threshold);
        else
            MoveTrial.Try(new Relocate<TLoad>(routes, part, first, last, otherPart, gap), routes.Context.Travel, threshold);
    }
}
