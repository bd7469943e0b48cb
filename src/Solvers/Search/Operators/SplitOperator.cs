using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Moves.Trees;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Tries to open a new part at each site, for as long as the solution may have one more.</summary>
internal sealed class SplitOperator<TLoad>(SolutionState<TLoad> solution) : IOperator
    where TLoad : unmanaged, ILoad<TLoad>
{
    public void TryAt(ReadOnlySpan<int> sites, Temperature temperature, ref SplitMix64 random)
    {
        for (int index = 0; index < sites.Length && solution.MayOpen; index++)
        {
            int site = sites[index], part = solution.PartOf(site);
            if (solution.DepotFor(site, ref random) is not { } depot)
                continue;
            double threshold = temperature.Threshold(site, random.Next());
            if (solution is RouteSolution<TLoad> routes)
                MoveTrial.Try(new RouteSplit<TLoad>(routes, part, routes.Places[site].At, depot), solution.Context.Travel, threshold);
            else
                MoveTrial.Try(new SubtreeSplit<TLoad>((TreeSolution<TLoad>)solution, site, depot), solution.Context.Travel, threshold);
        }
    }
}
