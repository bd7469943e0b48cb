using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>
/// Path_Min_k (Arkin, Hassin and Levin, 2006). For each k, walk around the minimum spanning forest with k trees and cut the
/// walks greedily; return the fewest pieces, at the lowest k. The ratio is 3 for trees and for paths, on a network or
/// where the triangle inequality holds.
/// </summary>
internal sealed class PathMinK : NamedAlgorithm
{
    public const double Ratio = 3;

    public override string Name => "path-min-k";

    public override Features Supports => FewestTreesOrPaths;

    public override string? Needs(Model model) => UnlessOneBoundOnEdges(model);

    public override Built Build(Model model, int threads, CancellationToken stop) => Of(model, PathMinKSteps.Solve(model, threads, stop));

    public override Outcome Run(Step step, StepContext context) => PathMinKSteps.Run(
        step, context, context.Model, () => LowerBound(context),
        (pieces, lowerBound) => ResultOf(context.Model, Of(context.Model, pieces), lowerBound));

    private static Built Of(Model model, PathMinKSteps.Pieces pieces) =>
        new(pieces.Parts(), TriangleInequality.AllowsShortcuts(model) ? Ratio : null);
}
