using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// Algorithm 1 of Gorain, Mandal and Mukhopadhyaya (2017), for l bounds that must all hold. Span the sites under w', the
/// largest share of a bound that an edge takes; delete the edges that break a bound; walk round each tree, and cut the walk by
/// its true weights. The ratio is 2(l + 1) for trees and paths, on a network or where the triangle inequality holds.
/// </summary>
internal sealed class Strong : NamedAlgorithm
{
    public override string Name => "strong";

    public override Features Supports => FewestTreesOrPaths;

    public override Built Build(Model model, int threads, CancellationToken stop)
    {
        // A bound on sites is the same share of every edge, so it changes no spanning tree.
        Weight[] weights = [.. model.BoundedOnEdges.DefaultIfEmpty(model.Main)];
        var spanning = MinimumForest.OfShares(weights, threads);
        stop.ThrowIfCancellationRequested();
        var forest = RootedForest.Of(model.NodeCount, spanning.Edges.AsSpan(0, spanning.CountWithin(Tolerance.Cautious)));
        int ratio = 2 * (model.Bounded.Count() + 1);
        return new Built(new ForestWalk(model, forest).Cut(), TriangleInequality.AllowsShortcuts(model) ? ratio : null);
    }
}
