using Coppice.Solvers.Bounds.Basis;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>What a lower bound is wanted on.</summary>
/// <param name="Known">What is proved without multipliers.</param>
/// <param name="Enough">The most that there is to prove.</param>
internal abstract record BoundTarget(double Known, double Enough)
{
    /// <summary>The number of parts within these limits.</summary>
    internal sealed record Count(FleetLimits Limits, double Known, double Enough) : BoundTarget(Known, Enough);

    /// <summary>The heaviest of at most so many parts.</summary>
    internal sealed record Heaviest(int Parts, double Known, double Enough) : BoundTarget(Known, Enough);

    /// <summary>The sum over the parts, whose number is in this range.</summary>
    internal sealed record Total(int Fewest, int Most, double Known, double Enough) : BoundTarget(Known, Enough);
}
