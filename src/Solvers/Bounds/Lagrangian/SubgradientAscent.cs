namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// Held and Karp's ascent. Paths and tours meet no site more than twice, so a penalty on each meeting changes their weight by a
/// known sum, but it changes which forest is lightest. Penalties rise where the forest branches and fall at its leaves.
/// They are tuned on candidate edges, and only a pass over all edges is taken as proof.
/// </summary>
internal static class SubgradientAscent
{
    private const int FewestSteps = 12;
    private const int MostSteps = 500;

    /// <summary>The first and last step of a penalty, as shares of the length of the edges round its site.</summary>
    private const double FirstStep = 0.6, LastStep = 0.005;

    /// <summary>How much of the last direction a step keeps, which damps the zigzag.</summary>
    private const double Momentum = 0.6;

    /// <summary>The best bound that the effort, in seconds, proves.</summary>
    public static double Raise(LagrangianRelaxation relaxation, double effort, CancellationToken stop)
    {
        var (target, size) = (relaxation.BoundTarget, relaxation.Sites.Length);
        var (stepSeconds, proofSeconds) = PenalisedForest.Seconds(relaxation.Model.Instance, size);
        int proofs = (int)Math.Clamp(effort / 4 / proofSeconds, 1, 12);
        int steps = (int)Math.Min((effort - (proofs + 1) * proofSeconds) / stepSeconds, Math.Min(MostSteps, 50 + 10.0 * size));
        if (steps < FewestSteps)
            return target.Known;

        var trees = PenalisedForest.Of(relaxation.Weight, relaxation.Sites, relaxation.Model.HasDepot);
        double[] penalties = new double[size], directions = new double[size], degrees = new double[size];
        double[]? travel = null;
        double best = target.Known, least = relaxation.LeastPenalty;
        for (int step = 0; step <= steps && best < target.Enough && !stop.IsCancellationRequested; step++)
        {
            bool proves = step * proofs / steps > (step - 1) * proofs / steps;
            var edges = proves || !trees.HasCandidates ? trees.OverAllEdges(penalties) : trees.OverCandidates(penalties);
            double bound = relaxation.Evaluate(edges, penalties, degrees, proves);
            if (proves)
                best = Math.Max(best, bound);

            travel ??= TravelLoads(edges, size);
            double length = FirstStep * Math.Pow(LastStep / FirstStep, (double)step / steps);
            for (int index = 0; index < size; index++)
            {
                directions[index] = Momentum * directions[index] + (1 - Momentum) * double.MinNative(degrees[index] - 2, 3);
                penalties[index] = double.MaxNative(least, penalties[index] + length * travel[index] * directions[index]);
            }
        }
        return best;
    }

    /// <summary>
    /// For each site, halfway between the mean length of its own edges and a typical length. A far outlier counts for little.
    /// </summary>
    private static double[] TravelLoads(List<CostedEdge> edges, int size)
    {
        double[] lengths = [.. edges.Select(edge => edge.Cost).Where(cost => cost > 0).Order()];
        double typical = lengths.Length == 0 ? 0 : lengths[lengths.Length / 2];
        double[] sums = new double[size];
        int[] counts = new int[size];
        foreach (var (from, to, cost) in edges)
            (sums[from], sums[to], counts[from], counts[to]) = (sums[from] + cost, sums[to] + cost, counts[from] + 1, counts[to] + 1);
        return [.. sums.Select((sum, index) => (typical + Math.Min(20 * typical, sum / Math.Max(1, counts[index]))) / 2)];
    }
}
