using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// <see cref="ForestBound"/> under penalties: each edge pays its ends' penalties, and each site gives its own back twice.
/// That leaves a tour's weight as it is, and a path's no heavier as long as no penalty is negative.
/// </summary>
internal sealed class ClusterRelaxation(Model model, Weight weight, int[] sites, BoundTarget target) : LagrangianRelaxation(model, weight, sites, target)
{
    private readonly double[] loads = new double[sites.Length];

    /// <summary>The bound on a part; or, where the heaviest is wanted, a running guess at it.</summary>
    private double capacity = target is BoundTarget.Count count ? count.FleetLimits.Largest : target.Known;

    public override double LeastPenalty => Model.Shape == Shape.Tour ? double.MinValue : 0;

    public override double Evaluate(List<CostedEdge> edges, double[] penalties, double[] degrees, bool proves)
    {
        var (ends, costs) = (new Edge[edges.Count], new double[edges.Count]);
        for (int index = 0; index < ends.Length; index++)
            (ends[index], costs[index]) = (new Edge(edges[index].From, edges[index].To), edges[index].Cost);
        for (int index = 0; index < loads.Length; index++)
            loads[index] = Weight.Service(Sites[index]) - 2 * penalties[index];

        var forest = new ForestBound(Forest.Sorted(loads.Length, ends, costs), Model.Shape == Shape.Tour);
        double parts = forest.Slopes(loads, capacity, degrees);

        // Penalties cancel in the sums, so rounding is allowed for by their size and not by the bound's.
        double rounding = proves ? 1e-10 * penalties.Max(Math.Abs) : 0;
        if (BoundTarget is not BoundTarget.Heaviest(int most, double low, _))
            return proves ? forest.Count(loads, capacity + rounding) : 0;

        capacity = Math.Max(low, capacity * Math.Clamp(parts / most, 0.9, 1.1));
        double high = 1.2 * capacity;
        for (int left = proves ? 20 : 0; left > 0; left--)
        {
            double middle = (low + high) / 2;
            (low, high) = forest.Count(loads, middle * Weight.Slack + rounding) > most ? (middle, high) : (low, middle);
        }
        return low;
    }
}
