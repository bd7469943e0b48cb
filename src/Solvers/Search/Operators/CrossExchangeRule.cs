using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Swaps a short string at the site with one beside the neighbour. Within one route it only moves the first.</summary>
internal readonly struct CrossExchangeRule<TLoad> : IPairingRule<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Try(RouteSolution<TLoad> routes, Pairing pairing, double threshold)
    {
        var (part, at, otherPart, beside, way, side, spare) = pairing;
        int far = at + way * Pairing.ExtraStops(spare), beyond = beside + side * (2 + Pairing.ExtraStops(spare >> 16));
        int first = side > 0 ? at : far, last = at + far - first;
        if (part == otherPart)
        {
            MoveTrial.Try(new OrOpt<TLoad>(routes, part, first, last, beside + (side >> 1)), routes.Context.Travel, threshold);
            return;
        }
        var exchange = new CrossExchange<TLoad>(routes, part, first, last, otherPart, Math.Min(beside, beyond), Math.Max(beside, beyond));
        MoveTrial.Try(exchange, routes.Context.Travel, threshold);
    }
}
