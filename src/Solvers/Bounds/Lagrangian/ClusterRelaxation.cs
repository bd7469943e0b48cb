using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// The bound of <see cref="ClusterHierarchy"/> under multipliers, where there is no depot: each site's load is its service less twice its
/// multiplier. That leaves a tour's weight as it is. A path meets its ends only once, so it is no heavier as long as no multiplier is negative.
/// </summary>
internal sealed class ClusterRelaxation(Model model, Weight weight, int[] sites, BoundTarget target)
    : LagrangianRelaxation(model, weight, sites, target)
{
    private const int BisectionSteps = 20;

    private readonly double[] loads = new double[sites.Length];

    /// <summary>The bound on a part; or, where the heaviest is wanted, a running guess at it.</summary>
    private double bound = target is BoundTarget.Count count ? count.Limits.Largest : target.Known;

    public override double LeastMultiplier => Model.Shape == Shape.Tour ? double.MinValue : 0;

    public override double Evaluate(List<CostedEdge> edges, double[] multipliers, double[] degrees, bool proves)
    {
        for (int index = 0; index < loads.Length; index++)
            loads[index] = Weight.At(Sites[index]) - 2 * multipliers[index];
        var ends = new Edge[edges.Count];
        double[] costs = new double[edges.Count];
        for (int index = 0; index < ends.Length; index++)
        {
            ends[index] = new Edge(edges[index].From, edges[index].To);
            costs[index] = edges[index].Cost;
        }
        var clusters = new ClusterHierarchy(Forest.Sorted(loads.Length, ends, costs), Model.Shape == Shape.Tour) { HasMultipliers = true };
        double parts = clusters.Sum(loads, bound, degrees);

        // Multipliers cancel in the sums, so rounding is allowed for by their size and not by the bound's.
        double rounding = proves ? 1e-10 * multipliers.Max(Math.Abs) : 0;
        if (Target is not BoundTarget.Heaviest(int most, double low, _))
            return proves ? clusters.Count(loads, bound + rounding) : 0;

        // The guess follows the weight at which the sum is just the number of parts. A weight that needs more is proved too low.
        bound = Math.Max(low, bound * Math.Clamp(parts / most, 0.9, 1.1));
        double high = 1.2 * bound;
        for (int left = proves ? BisectionSteps : 0; left > 0; left--)
        {
            double middle = (low + high) / 2;
            (low, high) = clusters.Count(loads, middle * Tolerance.Generous + rounding) > most ? (middle, high) : (low, middle);
        }
        return low;
    }
}
