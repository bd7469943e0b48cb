using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Moves a string of any length. It ends at a neighbour of the stop that it is to be joined to, so that both new links are short.</summary>
internal readonly struct LongStringRule<TLoad> : IPairingRule<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Try(RouteSolution<TLoad> routes, Pairing pairing, double threshold)
    {
        int beyond = pairing.Beside + pairing.Side;
        int site = beyond < 0 ? -1 : routes.Turns.SiteOf(routes[pairing.OtherPart].Stops[beyond]);
        if ((uint)site >= (uint)routes.SiteCount)
            return;
        var (part, far) = routes.Places[routes.Context.Neighbours.Pick(site, pairing.Spare)];
        if (part == pairing.Part)
            ShortStringRule<TLoad>.MoveString(routes, pairing, far, threshold);
    }
}
