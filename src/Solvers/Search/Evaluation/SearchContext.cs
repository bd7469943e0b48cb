using Coppice.Solvers.Cables;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>All that a solution and its moves are evaluated by, for one subproblem and one thread.</summary>
internal sealed class SearchContext<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    public SearchContext(Subproblem subproblem)
    {
        Subproblem = subproblem;
        Travel = new TravelLoads<TLoad>(subproblem);
        Costs = new CostEvaluator<TLoad>(subproblem.Model, Travel);
        Neighbours = Model switch
        {
            { Problem.NoCrossing: true } => new NeighbourLists(subproblem, CandidateCables.Of(Model).Graph),
            { Shape: Shape.District, Instance: NetworkInstance network } => new NeighbourLists(subproblem, network.Graph),
            _ => new NeighbourLists(subproblem),
        };
    }

    public Subproblem Subproblem { get; }

    public Model Model => Subproblem.Model;

    public TravelLoads<TLoad> Travel { get; }

    public CostEvaluator<TLoad> Costs { get; }

    public NeighbourLists Neighbours { get; }
}
