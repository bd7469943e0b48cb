using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// K trees or paths with the heaviest light (Arkin, Hassin and Levin, 2006). Bisect on B: delete the spanning forest's edges
/// above B and split what is left into pieces of at most 4B; if they are more than K, the optimum is above B. The ratio is 4:
/// for trees on every input, and for paths on a network or where the triangle inequality holds. With service or other bounds
/// the pieces are cut from a walk and keep to them, but no ratio is proved.
/// </summary>
internal sealed class MinMax : NamedAlgorithm
{
    private const double Ratio = 4;

    /// <summary>A B above any edge or part.</summary>
    private const double Ample = 1e300;

    public override string Name => "min-max";

    public override Features Supports => Features.Trees | Features.Paths | Features.PartLimit | Features.MinimiseHeaviest
        | Features.Service | Features.AnyBound | Features.ParallelArcs;

    public override string? Needs(Model model) => model.Problem.Parts is null ? "needs a number of parts" : null;

    public override double EstimatedSeconds(Model model) => 2e-6 * model.NodeCount;

    public override Built? Build(Model model, int threads, CancellationToken stop)
    {
        var spanning = MinimumForest.Of(model.Main, threads);
        bool plain = model.Main.AtSites is null && !model.Bounded.Any();
        if (plain && model.Shape == Shape.Tree)
        {
            var split = new TreeSplit(model.Main, threads);
            return LeastB(model, b => split.Count(b, Ratio * b), stop) is { } least
                ? new Built(split.Parts(least, Ratio * least), Ratio)
                : null;
        }

        var forest = RootedForest.Of(model.NodeCount, spanning.Edges);
        return LeastB(model, b => Walk(b).Stretches().Count(), stop) is { } found
            ? new Built(Walk(found).Cut(), plain && TriangleInequality.AllowsShortcuts(model.Main) ? Ratio : null)
            : null;

        // A fleet's bound holds beside the problem's own bounds, whether all of those must hold or any.
        ForestWalk Walk(double b) =>
            new(model with { Fleet = [Ratio * b / Tolerance.Cautious] },
                forest.Without(spanning.Edges.AsSpan(spanning.CountWithin(b))));
    }

    /// <summary>A B that gives at most K pieces, within rounding of one that does not; or null if none is large enough.</summary>
    private static double? LeastB(Model model, Func<double, int> pieces, CancellationToken stop)
    {
        if (pieces(0) <= model.MaxParts)
            return 0;
        if (pieces(Ample) > model.MaxParts)
            return null;

        // Halving the range of bit patterns halves the range of exponents first, so the scale of the weights costs no more steps.
        long low = 0, high = BitConverter.DoubleToInt64Bits(Ample);
        while (high - low > 1 << 18)
        {
            stop.ThrowIfCancellationRequested();
            long middle = low + (high - low) / 2;
            (low, high) = pieces(BitConverter.Int64BitsToDouble(middle)) > model.MaxParts ? (middle, high) : (low, middle);
        }
        return BitConverter.Int64BitsToDouble(high);
    }
}
