using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>
/// Algorithm 4 of Gorain, Mandal and Mukhopadhyaya (2017), for a fleet. Run Path_Min_k with the largest bound, and cut its
/// paths again, giving each piece the largest bound left. The ratio is 3(rho + 1), where rho is the largest bound over the
/// smallest, on a network or where the triangle inequality holds. The fleet may run out although a cover exists.
/// </summary>
internal sealed class DifferentBounds : NamedAlgorithm
{
    public override string Name => "different-bounds";

    public override Features Supports => FewestTreesOrPaths | Features.Fleet;

    public override string? Needs(Model model) =>
        model.Fleet is null ? "needs a fleet" : model.Bounded.Any() ? "takes no bound but the fleet's" : null;

    public override double EstimatedSeconds(Model model) => 2e-6 * model.NodeCount;

    public override Built? Build(Model model, int threads, CancellationToken stop) =>
        HandOut(model, PathMinKSteps.Solve(WithLargestBound(model), threads, stop));

    public override Outcome Run(Step step, StepContext context) => (step.Kind == Step.PlanKind ? Infeasible(context) : null)
        ?? PathMinKSteps.Run(step, context, WithLargestBound(context.Model), () => LowerBound(context),
            (paths, lowerBound) => ResultOf(context.Model, HandOut(context.Model, paths), lowerBound));

    private static Model WithLargestBound(Model model) =>
        model with { Weights = [model.Main with { Bound = model.Fleet![0] }], Fleet = null };

    /// <summary>The heaviest paths go first, so that the large bounds are not spent on light ones.</summary>
    private static Built? HandOut(Model model, PathMinKSteps.Pieces paths)
    {
        double[] fleet = model.Fleet!;
        List<Part> parts = [];
        var walks = paths.Stretches.Select(sites =>
            (Sites: sites, Steps: sites.Zip(sites.Skip(1), (site, next) => paths.Walk.Step(model.Main, site, next)).ToArray()));
        foreach (var (sites, steps) in walks.OrderByDescending(walk => walk.Steps.Sum()))
        {
            for (int start = 0, end; start < sites.Length; start = end)
            {
                if (parts.Count == fleet.Length)
                    return null;
                double load = 0;
                end = start + 1;
                while (end < sites.Length && (load += steps[end - 1]) <= fleet[parts.Count] * Tolerance.Cautious)
                    end++;
                parts.Add(paths.Walk.PartOf(sites[start..end]));
            }
        }
        double rho = fleet[0] == fleet[^1] ? 1 : fleet[0] / fleet[^1];
        return new Built(parts, double.IsFinite(3 * (rho + 1)) && TriangleInequality.AllowsShortcuts(model.Main) ? 3 * (rho + 1) : null);
    }
}
