using Coppice.Solvers.Search.Disjoint;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Moves.Trees;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>Eliminates and splits parts for a schedule, and keeps the vehicles and the depots' limits in step with that.</summary>
internal sealed class Restructuring<TLoad>(SolutionState<TLoad> solution, PenaltyManager<TLoad> penalties)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly IPartEditor editor = solution is RouteSolution<TLoad> routes
        ? new RouteEditor<TLoad>(routes)
        : solution is DisjointTrees<TLoad> disjoint ? new DisjointEditor<TLoad>(disjoint)
        : new TreeEditor<TLoad>((TreeSolution<TLoad>)solution);

    /// <inheritdoc cref="IPartEditor.Eliminate"/>
    public void Eliminate(int part)
    {
        HeedStop();
        editor.Eliminate(part);
        Settle();
    }

    /// <summary>Splits the part, of those with more than one site, that scores highest; false if none scores above zero.</summary>
    public bool Split(Func<int, double> score)
    {
        HeedStop();
        bool split = Enumerable.Range(0, solution.PartCount).Where(part => score(part) > 0).OrderByDescending(score).Any(editor.Split);
        Settle();
        return split;
    }

    /// <summary>Splits until every part fits or has one site. With a fleet the worst goes first, since its vehicle may then serve another.</summary>
    public void SplitOverloaded()
    {
        if (solution.Context.Subproblem.Resources.Fleet is not null)
        {
            while (Split(solution.Costs.ExcessOf))
            {
            }
            return;
        }
        for (int part = 0; part < solution.PartCount;)
        {
            HeedStop();
            if (!(solution.Costs.ExcessOf(part) > 0 && editor.Split(part)))
                part++;
        }
        Settle();
    }

    /// <summary>
    /// Moves parts from depots with too many to those with room, the cheapest first, so that none has too many unless all are full.
    /// </summary>
    public void Settle()
    {
        var depots = solution.Depots;
        while (depots.IsExceeded && depots.WithRoom.ToArray() is [_, ..] open)
        {
            HeedStop();
            Enumerable.Range(0, solution.PartCount).Where(part => depots.IsOver(solution.DepotOf(part)))
                .SelectMany(part => open.Select(depot => new DepotChange<TLoad>(solution, part, depot)))
                .MinBy(move => move.Change(double.PositiveInfinity)).Apply();
        }
        penalties.FollowLoads();
    }

    private void HeedStop() => solution.Context.Subproblem.Closure.Stop.ThrowIfCancellationRequested();
}
