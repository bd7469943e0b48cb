using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Turns a <see cref="Pairing"/> into a move, and tries it.</summary>
internal interface IPairingRule<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    static abstract void Try(RouteSolution<TLoad> routes, Pairing pairing, double threshold);
}
