namespace Coppice.Solvers.Problems;

/// <summary>What the parts of a construction may hold, in the order that it makes them.</summary>
/// <param name="Ceiling">A further cap on every part's main weight.</param>
internal sealed record PartLimits(Model Model, double Ceiling = double.PositiveInfinity)
{
    /// <summary>
    /// The bound of the vehicle of a given rank in a fleet. Past the end of the fleet it is the smallest bound again: the search
    /// may start with more parts than there are vehicles, and work its way down.
    /// </summary>
    public static double Vehicle(double[] fleet, int rank) => fleet[Math.Min(rank, fleet.Length - 1)];

    public static double Limit(double[] fleet, int rank) => Vehicle(fleet, rank) * Tolerance.Cautious;

    public bool Fits(int rank, ReadOnlySpan<double> loads) =>
        loads[0] <= Ceiling && (Model.Fleet is not { } fleet || loads[0] <= Limit(fleet, rank)) && Model.Fits(loads);
}
