using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Matching;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Named;

/// <summary>
/// After Even, Garg, Könemann, Ravi and Sinha (2004): trees with the heaviest light, where each depot has a fixed number of them.
/// Bisect on B. Span the sites from the depots, cut off pieces of B to 2B, and match each piece to a tree of a depot within B of it.
/// The ratio is 4, on a network or where the triangle inequality holds. docs/proofs.md has the proof.
/// </summary>
internal sealed class EvenRooted : NamedAlgorithm
{
    private const double Ratio = 4;

    public override string Name => "even-rooted";

    public override Features Supports => LightestHeaviestTree | Features.Depots;

    public override string? Needs(Model model) =>
        model is not { HasDepot: true, Objective: Objective.Heaviest } ? "needs depots and a number of parts"
        : model.Bounded.Any() ? "takes no bound"
        : TreesByDepot(model).Sum(trees => (long)trees) > model.Problem.Parts ? "needs a --per-depot that adds up to no more than the parts"
        : null;

    public override double EstimatedSeconds(Model model) =>
        Bisection.UsualTrials * 1e-6 * model.NodeCount * (model.Instance is PointInstance ? 1 : 4);

    public override Built? Build(Model model, int threads, CancellationToken stop) => Bisect(model, threads, stop).Solve();

    public override Outcome Run(Step step, StepContext context) => InSteps(Bisect(context.Model, context.Threads, context.Stop), step, context);

    private static int[] TreesByDepot(Model model) =>
        [.. model.Depots.Select((_, index) => Math.Min(model.DepotLimits?[index] ?? int.MaxValue, model.Problem.Parts ?? int.MaxValue))];

    private static Bisection Bisect(Model model, int threads, CancellationToken stop) =>
        new(model, Ratio, bound => Try(model, bound, threads, stop), threads, stop)
        {
            EarnsRatio = () => TriangleInequality.AllowsShortcuts(model.Main),
        };

    private static Attempt? Try(Model model, double bound, int threads, CancellationToken stop)
    {
        // 1. Span the sites from the depots. Reject B if that takes a longer edge.
        var (longest, split) = model.Derive(typeof(EvenRooted), () => Span(model, threads));
        if (longest > bound)
            return null;

        // 2. Cut off pieces of B to 2B, until each depot's remainder is under B. At B = 0 all edges are free, and nothing is cut.
        var (pieces, remainders) = split.PiecesAndRemainders(2 * Math.Max(bound, double.Epsilon));
        if (pieces.Count > model.MaxParts)
            return null;

        // 3. Match every piece to a tree of a depot within B of it, or reject B.
        var search = new DepotSearch(model, bound);
        if (BipartiteMatching.Of(pieces.Count, TreesByDepot(model), piece => search.Near([.. pieces[piece].Sites]), stop) is not { } matched)
            return null;

        // Finding the links again costs as much as the matching, so until the parts are wanted each link counts as B.
        double heaviest = remainders.Max(model.Main.Of) + (pieces.Count == 0 ? 0 : bound + pieces.Max(model.Main.Of));
        var piecesByDepot = pieces.Zip(matched).ToLookup(each => each.Second, each => each.First);
        return new Attempt(heaviest, () => Join(model, search, piecesByDepot, remainders, stop));
    }

    /// <summary>4. Link each piece to its depot. The remainder is a tree of its own if the depot has one left, or else joins the lightest.</summary>
    private static List<Part> Join(Model model, DepotSearch search, ILookup<int, Part> piecesByDepot, List<Part> remainders, CancellationToken stop)
    {
        int[] trees = TreesByDepot(model);
        var closure = MetricClosure.For(model);
        List<Part> parts = [];
        foreach (var remainder in remainders)
        {
            stop.ThrowIfCancellationRequested();
            int depot = remainder.Sites[0], index = model.Roles.DepotIndex(depot);
            var own = piecesByDepot[index].Select(piece => Linked(piece, depot)).OrderBy(model.Main.Of).ToList();
            if (own.Count == trees[index])
                own[0] = DepotTree.Of(closure, depot, [.. remainder.Sites, .. own[0].Sites], [.. remainder.Edges, .. own[0].Edges]);
            else if (!remainder.Edges.IsEmpty)
                own.Add(new Part(remainder.Sites.RemoveAt(0), remainder.Edges, depot));
            parts.AddRange(own);
        }
        return parts;

        Part Linked(Part piece, int depot)
        {
            stop.ThrowIfCancellationRequested();
            return DepotTree.Of(closure, depot, piece.Sites, [.. search.Link([.. piece.Sites], depot), .. piece.Edges]);
        }
    }

    /// <summary>The minimum spanning tree with the depots contracted into one, opened again into a tree for each depot.</summary>
    private static Spanned Span(Model model, int threads)
    {
        var contracted = MinimumForest.Contracted(MinimumForest.Of(model.Main, threads), model.Roles);
        var betweenDepots = Array.FindAll(contracted.Edges, edge => model.Roles.IsDepot(edge.From) && model.Roles.IsDepot(edge.To));
        var forest = RootedForest.Of(model.NodeCount, contracted.Edges, model.Depots[0]).Without(betweenDepots);
        return new Spanned(contracted.ComponentCount > 1 ? double.PositiveInfinity : contracted.Lengths[^1], new TreeSplit(model.Main, forest));
    }

    private sealed record Spanned(double Longest, TreeSplit Split);
}
