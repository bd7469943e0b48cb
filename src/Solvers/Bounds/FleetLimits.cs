using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>The most that parts can hold of one weight, with all the slack that the verifier allows.</summary>
internal sealed class FleetLimits
{
    private readonly double[] sums;

    /// <param name="fleet">Further bounds, one a part, largest first; or null.</param>
    public FleetLimits(double bound, double[]? fleet = null)
    {
        Bound = Math.Min(bound, fleet?[0] ?? bound);
        sums = new double[(fleet?.Length ?? 0) + 1];
        for (int index = 1; index < sums.Length; index++)
            sums[index] = sums[index - 1] + Math.Min(Bound, fleet![index - 1]) * Weight.Slack;
        IsMixed = fleet is not null && fleet[^1] < Bound;
    }

    /// <summary>The largest part's bound; it may be infinite.</summary>
    public double Bound { get; }

    public double Largest => Bound * Weight.Slack;

    public bool IsMixed { get; }

    /// <summary>What so many parts hold together. Past the end of a fleet they are as large as its largest.</summary>
    public double Holds(int parts) => parts < sums.Length ? sums[parts] : sums[^1] + (parts - sums.Length + 1) * Largest;
}
