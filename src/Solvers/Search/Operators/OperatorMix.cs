using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Disjoint;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Operators;

/// <summary>The operators that suit a solution, each drawn by its share. To add a move, add its operator to the list.</summary>
internal sealed class OperatorMix<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>What a move handles by working through the cost evaluator and the closure alone.</summary>
    private const Features ByEvaluation = Features.Objectives | Features.Limits | Features.OptionalNodes | Features.ParallelArcs;

    /// <summary>Route moves weigh a reversed segment as such, with its streets turned, and keep each route's own anchors.</summary>
    private const Features OnRoutes = Features.Routes | ByEvaluation | Features.Depots | Features.Directed | Features.EdgeSites;
    private const Features OnTrees = Features.Trees | ByEvaluation | Features.Depots;

    private const Features OnDistricts = Features.Districts | ByEvaluation | Features.Depots;

    private static readonly Entry[] Entries =
    [
        new(7, OnRoutes, solution => new PairingOperator<TLoad, TwoLinksRule<TLoad>>((RouteSolution<TLoad>)solution)),
        new(6, OnRoutes, solution => new PairingOperator<TLoad, ShortStringRule<TLoad>>((RouteSolution<TLoad>)solution)),
        new(3, OnRoutes, solution => new PairingOperator<TLoad, CrossExchangeRule<TLoad>>((RouteSolution<TLoad>)solution)),
        new(4, OnRoutes, solution => new PairingOperator<TLoad, LongStringRule<TLoad>>((RouteSolution<TLoad>)solution)),
        new(20, OnRoutes, solution => new RuinOperator<TLoad>((RouteSolution<TLoad>)solution)),
        new(1, OnRoutes, solution =>
            solution is RouteSolution<TLoad> { Turns.Exist: true } routes ? new PairingOperator<TLoad, FlipRule<TLoad>>(routes) : null),

        // Once only the total is left to lower, ruin and recreate finds most of what there is to find.
        new(40, OnRoutes, solution => solution.MayClose ? new RuinOperator<TLoad>((RouteSolution<TLoad>)solution) : null),
        new(40, OnTrees, solution => new TreeOperator<TLoad>((TreeSolution<TLoad>)solution)),
        new(40, OnDistricts, solution => new DistrictOperator<TLoad>((DistrictTrees<TLoad>)solution)),
        new(40, OnTrees | OnDistricts | Features.NoCrossing,
            solution => solution is CableTrees<TLoad> cables ? new CableOperator<TLoad>(cables) : null),
        new(1, OnRoutes | OnTrees | OnDistricts, solution => solution.Context.Model.Depots.Length > 1 ? new DepotOperator<TLoad>(solution) : null),
        new(1, OnRoutes | OnTrees, solution => solution.MayClose ? new SplitOperator<TLoad>(solution) : null),
    ];

    /// <summary>Each operator as many times as its share.</summary>
    private readonly IOperator[] lots;
    private readonly bool hasOne;

    /// <summary>The mix depends on whether the solution's number of parts may change, so it is made again when that does.</summary>
    public OperatorMix(SolutionState<TLoad> solution)
    {
        lots = [.. Entries.Where(entry => solution.Context.Model.IsWithin(entry.Supports))
            .SelectMany(entry => entry.For(solution) is { } suited ? Enumerable.Repeat(suited, entry.Share) : [])];
        hasOne = lots[0] == lots[^1];
    }

    public IOperator Draw(ref SplitMix64 random) => lots[hasOne ? 0 : random.Below(lots.Length)];

    /// <param name="Supports">The features that its moves are right for.</param>
    /// <param name="For">Makes the operator; null where it would have nothing to do.</param>
    private sealed record Entry(int Share, Features Supports, Func<SolutionState<TLoad>, IOperator?> For);
}
