using Coppice.Solvers.Instances;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Problems;

/// <summary>Refuses the problems for which cables that do not cross have no meaning.</summary>
internal static class CableChecks
{
    /// <summary>Every feeder must be tested against those beside it, which takes time as the square of their number.</summary>
    private const int MostNodesWithDepots = 20_000;

    public static void Check(Instance instance, Problem problem)
    {
        if (problem.NoCrossing && Fault(instance, problem) is { } fault)
            throw Refuse("noCrossing", $"--no-crossing {fault}.");
    }

    private static string? Fault(Instance instance, Problem problem) => instance switch
    {
        _ when problem.CoverEdges => "lays new edges between points, so it cannot be used with --cover edges",
        _ when problem.Shape is Shape.Path or Shape.Tour => "is for trees: leave --shape out",
        { Layout: null } => "needs coordinates, and this input has none: give points, with x and y or with latitude and longitude",
        not PointInstance => $"joins points by straight edges, and this input is a {(instance is NetworkInstance ? "network" : "matrix")}: "
            + "give the points alone",
        PointInstance { Z: not null } => "needs points in a plane, and these have three coordinates",
        { NodeCount: > MostNodesWithDepots } when problem.AllDepots.Count > 0 =>
            $"takes at most {Words.Count(MostNodesWithDepots, "point")} with a depot, not {Words.Figure(instance.NodeCount)}",
        _ => null,
    };
}
