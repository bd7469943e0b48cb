namespace Coppice.Solvers;

/// <summary>What a solve makes as small as it can. <see cref="Result.LowerBound"/> and <see cref="Result.Status"/> are about this alone.</summary>
public enum Objective
{
    /// <summary>The number of parts. Among covers with as few, a lower total is preferred.</summary>
    Count,

    /// <summary>The main weight of the heaviest part. Among covers with one as light, a lower total is preferred.</summary>
    Heaviest,

    /// <summary>The sum of the main weight over the parts.</summary>
    Total,
}

/// <summary>What each <see cref="Objective"/> makes of a cover's figures.</summary>
internal static class Objectives
{
    /// <summary>The figure that the objective minimises.</summary>
    public static double Of(this Objective objective, int count, double heaviest, double total) => objective switch
    {
        Objective.Count => count,
        Objective.Heaviest => heaviest,
        _ => total,
    };
}
