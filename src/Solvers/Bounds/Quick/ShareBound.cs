using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Quick;

/// <summary>The forest bound for several bounds at once. An edge is measured by the share of a bound that it takes.</summary>
internal static class ShareBound
{
    public const Features Supports =
        Features.Shapes | Features.Objectives | Features.Depots | Features.Limits | Features.OptionalNodes;

    public static int Count(Model model, int mostSites, int threads) => model.IsWeak ? Weak(model, threads) : Strong(model, mostSites, threads);

    /// <summary>Where all l bounds hold, no edge's largest share is above 1, and a part's largest shares add up to at most l.</summary>
    private static int Strong(Model model, int mostSites, int threads)
    {
        Weight[] weights = [.. model.BoundedOnEdges];
        if (model.HasDepot || weights.DistinctBy(weight => weight.Column).Count() < 2)
            return 1;
        var forest = MinimumForest.Contracted(MinimumForest.OfShares(weights, threads), model.Roles);
        return new ClusterHierarchy(forest, model.Shape == Shape.Tour, model.Roles)
            .Count(null, weights.Length * Tolerance.Generous, Tolerance.Generous, mostSites);
    }

    /// <summary>
    /// Where one bound is enough, a part's smallest shares add up to at most 1. A part that relies on <c>sites=N</c> is counted
    /// as a path through its sites, whatever their distance, on which each edge takes an equal share.
    /// </summary>
    private static int Weak(Model model, int threads)
    {
        Weight[] weights = [.. model.BoundedOnEdges];
        var cap = model.SiteCap;
        double mostShare = cap is null ? double.PositiveInfinity : 1 / (cap.Bound - (model.HasDepot ? 0 : 1));
        var forests = Array.ConvertAll(weights, weight => MinimumForest.Of(weight, threads));
        double[] shares = [.. forests.Zip(weights)
            .SelectMany(pair => pair.First.Lengths.Select(length => Math.Min(mostShare, pair.Second.Share(length))))];
        var forest = MinimumForest.Contracted(Forest.Kruskal(model.NodeCount, [.. forests.SelectMany(each => each.Edges)], shares), model.Roles);
        double[]? services = cap is not null || weights.Any(weight => weight.AtSites is null)
            ? null
            : [.. Enumerable.Range(0, model.NodeCount).Select(node => weights.Min(weight => weight.Share(weight.At(node))))];
        return model.HasDepot
            ? (int)Math.Clamp(Math.Ceiling((forest.Lengths.Sum() + (services?.Sum() ?? 0)) / Tolerance.Generous), 1, model.SiteCount + 1)
            : new ClusterHierarchy(forest, closed: false, model.Roles).Count(services, Tolerance.Generous, Tolerance.Generous);
    }
}
