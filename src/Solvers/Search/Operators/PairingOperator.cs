using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Tries at each site a move that links it to a random neighbour. It is compiled once for each rule.</summary>
internal sealed class PairingOperator<TLoad, TRule>(RouteSolution<TLoad> routes) : IOperator
    where TLoad : unmanaged, ILoad<TLoad>
    where TRule : struct, IPairingRule<TLoad>
{
    private readonly NeighbourLists neighbours = routes.Context.Neighbours;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TryAt(ReadOnlySpan<int> sites, Temperature temperature, ref SplitMix64 random)
    {
        foreach (int site in sites)
        {
            ulong bits = random.Next();
            var (part, at) = routes.Places[site];
            if (at == 0)
            {
                // The site anchors its tour, and cannot move until another does. One time in 16, another is chosen.
                if (bits >> 60 == 0)
                    new Rotation<TLoad>(routes, part, random.Below(routes[part].Last), -1).Apply();
                continue;
            }
            var (otherPart, beside) = routes.Places[neighbours.Pick(site, bits >> Temperature.Bits)];
            var pairing = new Pairing(part, at, otherPart, beside, Way: (int)(bits >> 22 & 2) - 1, Side: (int)(bits >> 23 & 2) - 1, bits >> 25);
            TRule.Try(routes, pairing, temperature.Threshold(site, bits));
        }
    }
}
