using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>
/// A map cut from a larger one has scraps of street that nothing joins to the rest. With no depot to be cut off from, each could have a
/// part of its own; but where parts are few, a scrap is not worth one.
/// </summary>
internal static class DetachedPieces
{
    /// <summary>A piece is worth a part if it holds this share of an even part's load.</summary>
    private const double LeastShare = 0.5;

    /// <summary>Whether <c>--skip-unreachable</c> leaves such pieces out of this problem.</summary>
    public static bool Matter(Model model) =>
        model is { HasDepot: false, LimitsParts: true, Instance: NetworkInstance } && (model.Shape == Shape.District || model.Problem.CoverEdges);

    /// <summary>The sites of the pieces that get no part. There are none if every piece can have one, unless parts are to be even.</summary>
    public static Obstacle Of(Model model)
    {
        int[][] pieces = Matter(model) ? Pieces(model) : [];
        bool byWeight = model.Main.AtSites?.Sum() > 0;
        double Size(int[] sites) => byWeight ? sites.Sum(model.Main.At) : sites.Length;
        double least = LeastShare * pieces.Sum(Size) / model.MaxParts;
        var left = pieces.Length > model.MaxParts || model.Objective == Objective.Heaviest
            ? pieces.OrderByDescending(Size).Where((sites, rank) => rank >= model.MaxParts || (rank > 0 && Size(sites) < least))
            : [];
        return new Obstacle(
            [.. left.SelectMany(sites => sites)],
            _ => "no route joins it to the rest, and its piece of the network is too small for a part of its own");
    }

    private static int[][] Pieces(Model model)
    {
        // A street that a tour cannot come back from is in no piece.
        if (model.Streets is { } streets && StreetTrips.Pieces(model) is var pieces)
        {
            return [.. model.Sites.Where(site => pieces[streets.Ends(site).From] == pieces[streets.Ends(site).To])
                .GroupBy(site => pieces[streets.Ends(site).From]).Select(sites => sites.ToArray())];
        }
        var graph = ((NetworkInstance)model.Instance).Graph;
        var sets = new DisjointSets(model.NodeCount);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            foreach (int other in graph.EndsOf(node))
                sets.Union(node, other);
        }
        return [.. model.Sites.GroupBy(sets.Find).Select(sites => sites.ToArray())];
    }
}
