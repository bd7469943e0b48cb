using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;

namespace Coppice.SolverBenchmarks;

/// <summary>
/// The same question put to OR-Tools' routing solver. Paths start and end at a dummy depot at no distance from any site,
/// and each vehicle that is used costs ten bounds. Guided local search gets the whole time from each of two first
/// solutions, and the better count stands.
/// </summary>
internal static class OrTools
{
    /// <summary>It is given a full matrix, which is its fastest input; past this size that takes gigabytes.</summary>
    private const int MostSites = 15_000;

    private const int BoundsForAVehicle = 10;

    /// <summary>Null where it finds no cover, or cannot take the instance.</summary>
    public static int? Solve(Question question, int vehicles, double seconds)
    {
        if (question.Instance is NetworkInstance || question.Instance.NodeCount > MostSites)
            return null;

        // Its lengths are whole numbers. Scaled up and rounded up, they lose next to nothing and a cover stays valid.
        var model = Model.Of(question.Instance, question.Problem);
        double scale = Math.Max(1, Math.Floor(1e6 / Math.Max(1, question.Bound)));
        long bound = (long)(question.Bound * scale);
        int sites = model.NodeCount, nodes = model.HasDepot ? sites : sites + 1;
        long[][] lengths = [.. Enumerable.Range(0, nodes).Select(a => Enumerable.Range(0, nodes)
            .Select(b => a == sites || b == sites ? 0 : (long)Math.Ceiling(Math.Min(model.Main.Of(a, b) * scale, 2.0 * bound + 1))).ToArray())];
        FirstSolutionStrategy.Types.Value[] starts =
            [FirstSolutionStrategy.Types.Value.Savings, FirstSolutionStrategy.Types.Value.ParallelCheapestInsertion];
        return starts.Min(start => Search(lengths, model.HasDepot ? model.Depots[0] : sites, vehicles, bound, start, seconds));
    }

    private static int? Search(long[][] lengths, int depot, int vehicles, long bound, FirstSolutionStrategy.Types.Value start, double seconds)
    {
        using var nodes = new RoutingIndexManager(lengths.Length, vehicles, depot);
        using var routing = new RoutingModel(nodes);
        int transit = routing.RegisterTransitMatrix(lengths);
        routing.SetArcCostEvaluatorOfAllVehicles(transit);
        routing.AddDimension(transit, 0, bound, true, "length");
        routing.SetFixedCostOfAllVehicles(BoundsForAVehicle * bound);

        var parameters = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        parameters.FirstSolutionStrategy = start;
        parameters.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        parameters.TimeLimit = Duration.FromTimeSpan(TimeSpan.FromSeconds(seconds));
        return routing.SolveWithParameters(parameters) is { } solution
            ? Enumerable.Range(0, vehicles).Count(vehicle => routing.IsVehicleUsed(solution, vehicle))
            : null;
    }
}
