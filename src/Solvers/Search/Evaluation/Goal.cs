using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>What the search of a subproblem is for.</summary>
/// <param name="Floor">The value of the objective below which there is nothing to gain.</param>
internal readonly record struct Goal(Objective Objective, double Floor)
{
    /// <summary>Whether the last round left the objective as it was, so that more of this one may go to the total.</summary>
    public bool IsStalled { get; init; }

    /// <summary>A value in which a heaviest part below the floor counts as the floor, so that the total decides.</summary>
    public ObjectiveValue Floored(ObjectiveValue value) =>
        Objective == Objective.Heaviest ? value with { Heaviest = Math.Max(value.Heaviest, Floor) } : value;
}
