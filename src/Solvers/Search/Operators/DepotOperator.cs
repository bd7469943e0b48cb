using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>
/// Tries to give each site's part another depot: the site's nearest, or any. Where that has no room, the part may swap depots with a
/// neighbour's part, or with any. A route may also be started afresh from the site, so that it meets its depot where that suits best.
/// </summary>
internal sealed class DepotOperator<TLoad>(SolutionState<TLoad> solution) : IOperator
    where TLoad : unmanaged, ILoad<TLoad>
{
    public void TryAt(ReadOnlySpan<int> sites, Temperature temperature, ref SplitMix64 random)
    {
        var context = solution.Context;
        foreach (int site in sites)
        {
            ulong bits = random.Next();
            double threshold = temperature.Threshold(site, bits);
            bool near = bits >> 62 != 0, rotates = (bits >> 61 & 1) != 0;
            int part = solution.PartOf(site);
            int depot = near ? context.Subproblem.NearestDepot(site) : solution.SiteCount + random.Below(context.Model.Depots.Length);
            if (depot != solution.DepotOf(part) && !solution.Depots.HasRoom(depot))
            {
                int other = near ? solution.PartOf(context.Neighbours.Pick(site, bits >> Temperature.Bits)) : random.Below(solution.PartCount);
                MoveTrial.Try(new DepotExchange<TLoad>(solution, part, other), context.Travel, threshold);
            }
            else if (rotates && solution is RouteSolution<TLoad> routes)
            {
                MoveTrial.Try(new Rotation<TLoad>(routes, part, routes.Places[site].At, depot), context.Travel, threshold);
            }
            else
            {
                MoveTrial.Try(new DepotChange<TLoad>(solution, part, depot), context.Travel, threshold);
            }
        }
    }
}
