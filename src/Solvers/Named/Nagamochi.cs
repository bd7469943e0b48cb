using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Named;

/// <summary>
/// After Nagamochi (2005): K trees from one depot, with the heaviest light. Split the minimum spanning tree, of weight W, into K pieces
/// of at most 2W/(K + 1), and link each to the depot. W is at most K times the optimum and a link at most the optimum, so the ratio is
/// 3 - 2/(K + 1). A link is a shortest path, except between points, which therefore need the triangle inequality.
/// </summary>
internal sealed class Nagamochi : NamedAlgorithm
{
    public override string Name => "nagamochi";

    public override Features Supports => LightestHeaviestTree | Features.Depot;

    public override string? Needs(Model model) => model.HasDepot ? UnlessPartsAlone(model) : "needs a depot and a number of parts";

    public override double EstimatedSeconds(Model model) => 2 * SecondsForLinks(model);

    public override Built? Build(Model model, int threads, CancellationToken stop)
    {
        int depot = model.Depots[0], count = model.Problem.Parts!.Value;
        var spanning = MinimumForest.Of(model.Main, threads);
        if (spanning.ComponentCount > 1)
            return null;

        // 1. Split the spanning tree.
        double limit = TreeSplit.LimitFor(spanning.Lengths.Sum(), count);
        var pieces = new TreeSplit(model.Main, RootedForest.Of(model.NodeCount, spanning.Edges, depot)).Parts(_ => limit);

        // 2. Link each piece to the depot from its nearest node.
        var closure = MetricClosure.For(model);
        List<Part> parts = [];
        foreach (var piece in pieces.Where(piece => piece.Sites.Any(model.Roles.IsSite)))
        {
            stop.ThrowIfCancellationRequested();
            List<Edge> edges = [.. piece.Edges];
            int nearest = piece.Sites.Concat(edges.Select(edge => edge.From)).MinBy(node => closure.Of(model.Main, depot, node));
            if (nearest != depot)
                closure.Expand(depot, nearest, edges);
            parts.Add(DepotTree.Of(closure, depot, piece.Sites, edges));
        }
        bool earned = model.Instance is not PointInstance || TriangleInequality.AllowsShortcuts(model.Main);
        return new Built(parts, earned ? 3 - 2 / (count + 1.0) : null);
    }
}
