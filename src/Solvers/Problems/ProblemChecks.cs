using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Problems;

/// <summary>Refuses the options that have no meaning together, whatever the instance.</summary>
internal static class ProblemChecks
{
    public static void Check(Problem problem)
    {
        bool hasDepot = problem.AllDepots.Count > 0;
        bool limitsParts = problem.Parts is not null || problem.Fleet.Count > 0 || problem.PerDepot is not null;
        if (!Enum.IsDefined(problem.Shape))
            throw Refuse("shape", "The shape must be tree, path, tour or district.");
        if (problem.Minimise is { } objective && !Enum.IsDefined(objective))
            throw Refuse("minimise", "What is minimised must be count, total or heaviest.");
        if (problem is { CoverEdges: true, Shape: Shape.Tree })
            throw Refuse("shape", "A tree cannot hold every edge of a cycle: with --cover edges, give --shape tour, path or district.");
        if (problem is { CoverEdges: true, Visit.Count: > 0 })
            throw Refuse("visit", "--visit chooses nodes, and --cover edges covers none: choose edges with --required.");
        if (problem.PerDepot is not null && !hasDepot)
            throw Refuse("perDepot", "--per-depot limits the parts from each depot, and no --depot is given.");
        if (problem.Bounds.Count + problem.Capacities.Count == 0 && !limitsParts && !(hasDepot && problem.Minimise == Objective.Total))
        {
            throw Refuse(
                "bounds", "No bound is given: say how much a part may weigh (--bound, --capacity, --fleet) or how many there are (--parts).");
        }
        if (problem.Minimise == Objective.Heaviest && !limitsParts)
            throw Refuse("minimise", "The heaviest part is lightest with each site alone: limit the parts with --parts, --fleet or --per-depot.");
        if (problem.Directed && !problem.Shape.IsRoute())
        {
            throw Refuse("directed", $"--directed is for paths and tours, since a {(problem.Shape == Shape.Tree ? "tree" : "district")} "
                + "is not travelled one way: give --shape path or --shape tour.");
        }
        if (problem.Any && problem.Bounds.Count == 0)
            throw Refuse("any", "--any chooses among bounds, and none is given.");
        if (problem.Lock.Count > 0 && problem.Start is null)
            throw Refuse("lock", "--lock keeps parts of an earlier cover, and no --start is given.");
        if (problem.Parts < 1)
            throw Refuse("parts", "The number of parts must be at least 1.");
        if (problem.TimeLimit < TimeSpan.Zero)
            throw Refuse("timeLimitSeconds", "The time limit cannot be negative.");
        if (problem.Iterations < 0)
            throw Refuse("iterations", "The number of iterations cannot be negative.");
        if (problem.Iterations is not null && problem.TimeLimit is not null)
            throw Refuse("iterations", "Give iterations or a time limit, not both: a run that the clock can stop does not repeat.");
    }
}
