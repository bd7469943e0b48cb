namespace Coppice.Solvers.Bounds.Basis;

/// <summary>The most that parts can hold of one weight, with all the tolerance that a proof must allow.</summary>
internal sealed class FleetLimits
{
    /// <summary>By k: what the k largest vehicles hold together.</summary>
    private readonly double[] sums;

    /// <param name="fleet">Further bounds, one a vehicle, largest first; or null.</param>
    public FleetLimits(double bound, double[]? fleet = null)
    {
        Bound = Math.Min(bound, fleet?[0] ?? bound);
        sums = new double[(fleet?.Length ?? 0) + 1];
        for (int index = 1; index < sums.Length; index++)
            sums[index] = sums[index - 1] + Math.Min(Bound, fleet![index - 1]) * Tolerance.Generous;
        IsMixed = fleet is not null && fleet[^1] < Bound;
    }

    /// <summary>The largest part's bound; it may be infinite.</summary>
    public double Bound { get; }

    /// <summary>The most that any one part holds.</summary>
    public double Largest => Bound * Tolerance.Generous;

    /// <summary>Whether some vehicles hold less than others.</summary>
    public bool IsMixed { get; }

    /// <summary>What so many parts hold together. Past the end of a fleet they are as large as its largest.</summary>
    public double Holds(int parts) => parts < sums.Length ? sums[parts] : sums[^1] + (parts - sums.Length + 1) * Largest;

    /// <summary>The fewest parts that hold a load together, if each also spends an overhead; at most one more than <paramref name="most"/>.</summary>
    public int PartsFor(double load, double overhead, int most)
    {
        int parts = 1;
        while (parts <= most && parts * overhead + load > Holds(parts))
            parts++;
        return parts;
    }
}
