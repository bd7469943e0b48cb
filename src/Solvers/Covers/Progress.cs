namespace Coppice.Solvers;

/// <summary>The best cover so far, in figures.</summary>
/// <param name="Count">Its number of parts.</param>
/// <param name="MaxWeight">The main weight of its heaviest part.</param>
/// <param name="LowerBound">As <see cref="Result.LowerBound"/>.</param>
public sealed record Progress(int Count, double MaxWeight, double LowerBound)
{
    /// <summary>The sum of the main weight over its parts.</summary>
    public double TotalWeight { get; init; }
}
