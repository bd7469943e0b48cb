using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Problems;
using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;

namespace Coppice.SolverBenchmarks;

/// <summary>
/// A problem of least total for tours, put to OR-Tools' routing solver: a full matrix, a dimension for each bound and capacity, and
/// guided local search from the cheapest arcs. Each depot has vehicles to spare, and a single tour with no depot starts at the first site.
/// </summary>
internal static class OrToolsTotals
{
    /// <summary>Its weights are whole numbers, so ours are scaled up by this.</summary>
    private const double Scale = 1000;

    /// <summary>The total, weighed afresh; null where it finds no cover.</summary>
    public static double? Solve(Model model, double seconds)
    {
        int perDepot = model.MaxParts == 1 ? 1 : 2 * new QuickBounds(model, threads: 1).Count() / Math.Min(2, model.Depots.Length) + 2;
        int[] starts = [.. model.Depots.DefaultIfEmpty(0).SelectMany(depot => Enumerable.Repeat(depot, perDepot))];
        using var nodes = new RoutingIndexManager(model.NodeCount, starts.Length, starts, starts);
        using var routing = new RoutingModel(nodes);
        foreach (var weight in model.Weights)
        {
            int transit = weight.IsOnEdges
                ? routing.RegisterTransitMatrix(Matrix(weight))
                : routing.RegisterUnaryTransitVector(Array.ConvertAll(weight.AtSites!, Scaled));
            if (ReferenceEquals(weight, model.Main))
                routing.SetArcCostEvaluatorOfAllVehicles(transit);
            if (weight.IsBounded)
                routing.AddDimension(transit, 0, Scaled(weight.Bound), true, weight.Name);
        }

        var parameters = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        parameters.FirstSolutionStrategy = FirstSolutionStrategy.Types.Value.PathCheapestArc;
        parameters.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        parameters.TimeLimit = Duration.FromTimeSpan(TimeSpan.FromSeconds(seconds));
        if (routing.SolveWithParameters(parameters) is not { } solution)
            return null;
        double total = 0;
        for (int vehicle = 0; vehicle < starts.Length; vehicle++)
        {
            for (long at = routing.Start(vehicle), next; !routing.IsEnd(at); at = next)
                total += model.Main.Of(nodes.IndexToNode(at), nodes.IndexToNode(next = solution.Value(routing.NextVar(at))));
        }
        return total;
    }

    private static long Scaled(double value) => (long)Math.Round(value * Scale);

    private static long[][] Matrix(Weight weight) => [.. Enumerable.Range(0, weight.Instance.NodeCount).Select(from =>
        Enumerable.Range(0, weight.Instance.NodeCount).Select(to => Scaled(weight.Of(from, to) + weight.At(from))).ToArray())];
}
