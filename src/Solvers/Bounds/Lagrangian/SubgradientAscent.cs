namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// Looks for the multipliers that give a <see cref="LagrangianRelaxation"/> its highest bound. They rise where the forest branches and
/// fall at its leaves. Most steps work on candidate edges alone, which is quick; only a pass over all edges is taken as proof.
/// </summary>
internal static class SubgradientAscent
{
    private const int FewestSteps = 12;
    private const int MostSteps = 500;
    private const int MostProofs = 12;

    /// <summary>The first and last step of a multiplier, as shares of the length of the edges round its site.</summary>
    private const double FirstStep = 0.6, LastStep = 0.005;

    /// <summary>How much of the last direction a step keeps, which damps the zigzag.</summary>
    private const double Momentum = 0.6;

    /// <summary>A hub's subgradient is cut to this, so that one step does not throw its multiplier far past the mark.</summary>
    private const double SteepestSlope = 3;

    /// <summary>The best bound that the effort, in seconds, proves.</summary>
    public static double Raise(LagrangianRelaxation relaxation, double effort, CancellationToken stop)
    {
        var (model, target) = (relaxation.Model, relaxation.Target);
        int size = relaxation.Sites.Length;
        bool mayLeave = model.HasDepot || model.Roles.HasOthers;
        var (stepSeconds, proofSeconds) = PenalisedForest.Seconds(model.Instance, size, mayLeave);
        int proofs = (int)Math.Clamp(effort / 4 / proofSeconds, 1, MostProofs);
        int steps = (int)Math.Min((effort - (proofs + 1) * proofSeconds) / stepSeconds, Math.Min(MostSteps, 50 + 10.0 * size));
        if (steps < FewestSteps)
            return target.Known;

        var forest = PenalisedForest.Of(relaxation.Weight, relaxation.Sites, mayLeave);
        double[] multipliers = new double[size], directions = new double[size], degrees = new double[size];
        double[]? scales = null;
        double best = target.Known, least = relaxation.LeastMultiplier;
        for (int step = 0; step <= steps && best < target.Enough && !stop.IsCancellationRequested; step++)
        {
            // The proofs are spread evenly over the steps, and the last step is one.
            bool proves = step * proofs / steps > (step - 1) * proofs / steps;
            var edges = proves || !forest.HasCandidates ? forest.OverAllEdges(multipliers) : forest.OverCandidates(multipliers);
            double bound = relaxation.Evaluate(edges, multipliers, degrees, proves);
            if (proves)
                best = Math.Max(best, bound);

            scales ??= LocalScales(edges, size);
            double length = FirstStep * Math.Pow(LastStep / FirstStep, (double)step / steps);
            for (int index = 0; index < size; index++)
            {
                directions[index] = Momentum * directions[index] + (1 - Momentum) * double.MinNative(degrees[index] - 2, SteepestSlope);
                multipliers[index] = double.MaxNative(least, multipliers[index] + length * scales[index] * directions[index]);
            }
        }
        return best;
    }

    /// <summary>For each site, halfway between the mean length of its own edges and the median length. A far outlier counts for little.</summary>
    private static double[] LocalScales(List<CostedEdge> edges, int size)
    {
        double[] lengths = [.. edges.Select(edge => edge.Cost).Where(cost => cost > 0).Order()];
        double median = lengths.Length == 0 ? 0 : lengths[lengths.Length / 2];
        double[] sums = new double[size];
        int[] counts = new int[size];
        foreach (var (from, to, cost) in edges)
        {
            sums[from] += cost;
            sums[to] += cost;
            counts[from]++;
            counts[to]++;
        }
        return [.. sums.Select((sum, index) => (median + Math.Min(20 * median, sum / Math.Max(1, counts[index]))) / 2)];
    }
}
