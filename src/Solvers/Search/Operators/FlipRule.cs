using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Turns the site round where it is. It has no use for the neighbour.</summary>
internal readonly struct FlipRule<TLoad> : IPairingRule<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    public static void Try(RouteSolution<TLoad> routes, Pairing pairing, double threshold) =>
        MoveTrial.Try(new Flip<TLoad>(routes, pairing.Part, pairing.At), routes.Context.Travel, threshold);
}
