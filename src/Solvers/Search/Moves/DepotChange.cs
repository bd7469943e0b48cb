using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves;

/// <summary>A part goes, as it is, to another depot that has room.</summary>
internal readonly struct DepotChange<TLoad>(SolutionState<TLoad> solution, int part, int depot) : IMove
    where TLoad : unmanaged, ILoad<TLoad>
{
    public double Change(double threshold) => depot == solution.DepotOf(part) || !solution.Depots.HasRoom(depot)
        ? double.PositiveInfinity
        : solution.Costs.Change(part, solution.LoadFrom(part, depot));

    public void Apply() => solution.MoveTo(part, depot);
}
