using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves;

/// <summary>Two parts swap depots. This is how a part gets to a depot that has no room.</summary>
internal readonly struct DepotExchange<TLoad>(SolutionState<TLoad> solution, int first, int second) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    public double Change(double threshold) => solution.DepotOf(first) == solution.DepotOf(second)
        ? double.PositiveInfinity
        : solution.Costs.Change(first, solution.LoadFrom(first, solution.DepotOf(second)))
            + solution.Costs.Change(second, solution.LoadFrom(second, solution.DepotOf(first)));

    public void Apply()
    {
        int depot = solution.DepotOf(first);
        solution.MoveTo(first, solution.DepotOf(second));
        solution.MoveTo(second, depot);
    }
}
