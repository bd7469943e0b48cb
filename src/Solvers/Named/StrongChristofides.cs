using Coppice.Solvers.Graphs.Matching;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// Section 2.3 of Gorain, Mandal and Mukhopadhyaya (2017): <see cref="Strong"/> with a Christofides tour under w', capped at one,
/// in place of the doubled tree. For paths the ratio is 1.5(l + 1), rounded up, on a network or where the triangle inequality
/// holds. An optimal cover by trees holds no tour so short, so for trees it stays 2(l + 1).
/// </summary>
internal sealed class StrongChristofides : NamedAlgorithm
{
    public override string Name => "strong-christofides";

    public override Features Supports => FewestTreesOrPaths;

    public override string? Needs(Model model) => DenseClosure.Objection(model);

    public override double EstimatedSeconds(Model model) => DenseClosure.EstimatedSeconds(model);

    public override Built Build(Model model, int threads, CancellationToken stop)
    {
        Weight[] weights = [.. model.BoundedOnEdges];
        var closure = new DenseClosure(model, weights.Length == 0 ? model.Main.Of : (a, b) => LargestShare(weights, a, b));

        // With a bound on sites alone, all that matters is whether there is a link.
        Func<double, double> cost = weights.Length == 0 ? length => double.IsFinite(length) ? 0 : 1 : share => Math.Min(share, 1);
        double[][] costs = closure.Matrix([.. Enumerable.Range(0, model.NodeCount)], cost, stop);
        int[] tour = Christofides.Tour(costs, 0, stop);
        int opening = Enumerable.Range(1, tour.Length).MaxBy(next => costs[tour[next - 1]][tour[next % tour.Length]]);

        double ratio = Math.Ceiling((model.Shape == Shape.Path ? 1.5 : 2) * (model.Bounded.Count() + 1));
        var parts = closure.Cut([.. tour[opening..], .. tour[..opening]], model, stop);
        return new Built(parts, TriangleInequality.AllowsShortcuts(model, DenseClosure.MostSites, stop) ? ratio : null);
    }

    private static double LargestShare(Weight[] weights, int a, int b)
    {
        double largest = 0;
        foreach (var weight in weights)
            largest = Math.Max(largest, DenseClosure.Share(weight, a, b));
        return largest;
    }
}
