using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>The forest bound for several bounds at once, on the share of a bound that each edge takes.</summary>
internal static class ShareBound
{
    /// <summary>
    /// Where all bounds hold, no edge's largest share is above one, and a part's add up to at most the number of weights.
    /// </summary>
    public static int Strong(Model model, int mostSites, int threads)
    {
        Weight[] weights = [.. model.BoundedOnEdges];
        return model.HasDepot || weights.DistinctBy(weight => weight.Column).Count() < 2 ? 1
            : new ForestBound(MinimumForest.OfShares(weights, threads), model.Shape == Shape.Tour)
                .Count(null, weights.Length * Weight.Slack, Weight.Slack, mostSites);
    }

    /// <summary>
    /// Where one bound is enough, a part's smallest shares add up to at most one. A part that relies on <c>sites=N</c> is counted
    /// as a path through its sites, whatever their distance, on which each edge takes an equal share.
    /// </summary>
    public static int Weak(Model model, int threads)
    {
        Weight[] weights = [.. model.BoundedOnEdges];
        var sites = model.SiteCap;
        double mostShare = sites is null ? double.PositiveInfinity : 1 / (sites.Bound - (model.HasDepot ? 0 : 1));
        var forests = Array.ConvertAll(weights, weight => MinimumForest.Of(weight, threads));
        var forest = Forest.Kruskal(
            model.SiteCount,
            [.. forests.SelectMany(each => each.Edges)],
            [.. forests.Zip(weights)
                .SelectMany(pair => pair.First.Lengths.Select(length => Math.Min(mostShare, pair.Second.Share(length))))]);
        double[]? services = sites is not null || weights.Any(weight => weight.Services is null) ? null
            : [.. Enumerable.Range(0, model.SiteCount).Select(site => weights.Min(weight => weight.Share(weight.Service(site))))];

        return model.HasDepot
            ? (int)Math.Clamp(Math.Ceiling((forest.Lengths.Sum() + (services?.Sum() ?? 0)) / Weight.Slack), 1, model.SiteCount + 1)
            : new ForestBound(forest, closed: false).Count(services, Weight.Slack, Weight.Slack);
    }
}
