using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Steps;

/// <summary>Whether an algorithm can take a problem, and if not, why.</summary>
internal static class Suitability
{
    /// <summary>What an algorithm that lacks a feature is said to do, in the order that they are checked.</summary>
    private static readonly (Features Feature, string Lack)[] Lacks =
    [
        (Features.Trees, "makes no trees"),
        (Features.Paths, "makes no paths"),
        (Features.Tours, "makes no tours"),
        (Features.Districts, "makes no districts"),
        (Features.EdgeSites, "does not cover edges"),
        (Features.NoCrossing, "does not take --no-crossing"),
        (Features.Depot, "has no depot"),
        (Features.SeveralDepots, "takes one depot only"),
        (Features.DepotLimits, "does not take --per-depot"),
        (Features.Service, "counts no service"),
        (Features.Capacities, "takes no capacity"),
        (Features.MainWeightOnSites, "needs a main weight on edges"),
        (Features.Directed, "does not take --directed"),
        (Features.OptionalNodes, "covers every node, so on this input it takes neither --skip-unreachable, --visit nor --required"),
        (Features.PartLimit, "does not take a number of parts"),
        (Features.Fleet, "does not take a fleet"),
        (Features.AnyBound, "holds every bound, not any one"),
        (Features.MinimiseCount, "does not minimise the count"),
        (Features.MinimiseHeaviest, "does not minimise the heaviest part"),
        (Features.MinimiseTotal, "does not minimise the total"),
    ];

    /// <summary>Why it cannot, to follow its name; or null.</summary>
    public static string? Objection(IAlgorithm algorithm, Model model)
    {
        var missing = model.Features & ~algorithm.Supports;
        string? lack = missing == Features.None
            ? null
            : Array.Find(Lacks, each => missing.HasFlag(each.Feature)).Lack ?? "does not take this kind of problem";

        // What an algorithm needs says more than that it has another objective.
        return (missing & ~Features.Objectives) == Features.None ? algorithm.Needs(model) ?? lack : lack;
    }
}
