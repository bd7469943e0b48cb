using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// Looks for the multipliers that give a <see cref="LagrangianRelaxation"/> its highest bound. They rise where the forest branches and
/// fall at its leaves. Most steps work on candidate edges alone, which is quick; only a pass over all edges is taken as proof.
/// </summary>
internal static class SubgradientAscent
{
    private const int FewestSteps = 12;
    private const int MostSteps = 20_000;
    private const int MostProofs = 12;

    /// <summary>The first and last step of a multiplier, as shares of the length of the edges round its site.</summary>
    private const double FirstStep = 0.6, LastStep = 0.005;

    /// <summary>The first step from the multipliers of an earlier ascent, if that had as many steps as this one or more.</summary>
    private const double ResumedStep = 0.1;

    /// <summary>A cluster's step, as a share of the gap round it, against a site's.</summary>
    private const double ClusterStep = 0.5;

    /// <summary>How much of the last direction a step keeps, which damps the zigzag.</summary>
    private const double Momentum = 0.6;

    /// <summary>A hub's subgradient is cut to this, so that one step does not throw its multiplier far past the mark.</summary>
    private const double SteepestSlope = 3;

    /// <summary>The best bound that the effort, in seconds, proves.</summary>
    public static double Raise(LagrangianRelaxation relaxation, QuickBounds quick, double effort, CancellationToken stop)
    {
        var (model, target, memory) = (relaxation.Model, relaxation.Target, quick.Memory);
        int size = relaxation.Sites.Length;
        var split = relaxation.Split;
        var (steps, proofs) = Plan(model, size, effort, split?.PassSeconds);
        if (steps < FewestSteps || stop.IsCancellationRequested)
            return target.Known;

        var forest = split is null
            ? PenalisedForest.Of(relaxation.Weight, relaxation.Sites, MayLeave(model))
            : new DenseForest(size, split.FillRest);
        string name = $"multipliers {relaxation.Weight.Name} {(split is null ? relaxation.Sites[0] : "beside the radial part")} {size}";
        double[] multipliers = new double[size], directions = new double[size], degrees = new double[size];
        var plain = forest.HasCandidates ? forest.OverCandidates(multipliers) : forest.OverAllEdges(multipliers);
        var (scales, clusters) = (LocalScales(plain, size), relaxation.JoinsClusters ? new ClusterMoves(plain, size) : null);
        double taken = memory.Recall($"{name} steps", 1)?[0] ?? 0, firstStep = taken < steps ? FirstStep : ResumedStep;
        multipliers = memory.Recall(name, size) ?? multipliers;
        memory.Keep(name, multipliers);
        memory.Keep($"{name} steps", [taken + steps]);
        double best = target.Known, least = relaxation.LeastMultiplier;
        for (int step = 0; step <= steps && best < target.Enough && !stop.IsCancellationRequested; step++)
        {
            // Where time is running out, the rest of the way is taken in a few strides, with one proof at the end.
            bool isLate = quick.IsLate();
            step = isLate ? Math.Min(steps, step + steps / FewestSteps) : step;

            // The proofs are spread evenly over the steps, and the last step is one. Resuming with one finds the candidates again.
            bool proves = isLate ? step == steps : step * proofs / steps > (step - 1) * proofs / steps || (step == 0 && taken > 0);
            var edges = proves || !forest.HasCandidates ? forest.OverAllEdges(multipliers) : forest.OverCandidates(multipliers);
            double bound = relaxation.Evaluate(edges, multipliers, degrees, proves);
            if (proves)
                best = Math.Max(best, bound);

            for (int index = 0; index < size; index++)
                degrees[index] -= 2;
            double[]? together = clusters?.For(degrees);
            double length = firstStep * Math.Pow(LastStep / firstStep, (double)step / steps);
            for (int index = 0; index < size; index++)
            {
                double move = scales[index] * double.MinNative(degrees[index], SteepestSlope) + ClusterStep * (together?[index] ?? 0);
                directions[index] = Momentum * directions[index] + (1 - Momentum) * move;
                multipliers[index] = double.MaxNative(least, multipliers[index] + length * directions[index]);
            }
        }
        return best;
    }

    /// <summary>Whether the effort is enough for an ascent on so many sites.</summary>
    public static bool CanAfford(Model model, int size, double effort) => Plan(model, size, effort).Steps >= FewestSteps;

    private static bool MayLeave(Model model) => model.HasDepot || model.Roles.HasOthers;

    /// <param name="passSeconds">How long a pass over all edges takes, where they are not the instance's own.</param>
    private static (int Steps, int Proofs) Plan(Model model, int size, double effort, double? passSeconds = null)
    {
        var (stepSeconds, proofSeconds) = PenalisedForest.Seconds(model.Instance, size, MayLeave(model));
        (proofSeconds, effort) = (passSeconds ?? proofSeconds, effort - (passSeconds ?? 0));
        int proofs = (int)Math.Clamp(effort / 4 / proofSeconds, 1, MostProofs);
        return ((int)Math.Min((effort - (proofs + 1) * proofSeconds) / stepSeconds, Math.Min(MostSteps, 50 + 10.0 * size)), proofs);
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
