using Coppice.Solvers.Districts;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Search.Tuning.DisjointParameters.Districts;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>Districts are searched on the <see cref="SiteGraph"/>.</summary>
/// <param name="start">The parts of an earlier cover, if any.</param>
internal sealed class DistrictProblem(Model asked, List<Part> start, CancellationToken stopSetUp) : IDisjointProblem
{
    private readonly SiteGraph map = new(ArcSelection.ByShares(StreetNodes.Of(asked)), start.SelectMany(part => part.Edges), stopSetUp);

    public Model Searched => map.Model;

    public Model Weighed => asked.Streets is null ? ArcSelection.ByShares(asked) : asked;

    public IEnumerable<List<Part>> Constructions(CancellationToken enough, CancellationToken stop)
    {
        var forest = map.Span();
        stop.ThrowIfCancellationRequested();
        var shares = new SiteShares(Searched, forest);
        var earlier = start.ConvertAll(part => (part.Sites.Select(map.NumberOf).ToArray(), map.NumberOf(part.DepotNode)));
        if (earlier.Count > 0)
            yield return new RegionGrowing(map, shares, stop).From(earlier);

        // With no depot, the least total leaves out the longest edges of the forest.
        int trees = Searched is { Objective: Objective.Total, HasDepot: false } ? Searched.MaxParts : 1;
        int[][] pieces = Pieces(forest, trees);
        foreach (double fill in Searched.Objective == Objective.Heaviest || Searched.SiteCount > MostSitesForFills ? Fills[..1] : Fills)
        {
            yield return new RecursiveBisection(map, shares, fill == Fills[0] ? stop : enough).Divide(pieces, fill);
            if (enough.IsCancellationRequested)
                break;
        }
        if (Searched.HasDepot)
        {
            int needed = Searched.Objective == Objective.Heaviest ? Searched.MaxParts : shares.PartsFor(Searched.Sites.Sum(shares.Of) / Fills[0]);
            yield return new RegionGrowing(map, shares, stop).FromDepots(Math.Min(needed, Searched.MaxParts));
        }
    }

    /// <summary>The earlier cover may pass optional nodes in ways that the site graph cannot, so it stands unless it is beaten.</summary>
    public List<Part> Realise(List<Part> parts)
    {
        var found = Districts(parts);
        bool keepsStart = start.Count > 0 && CoverCheck.Of(asked, start).Count == 0
            && ObjectiveValue.Of(asked, start).Achieved(asked) < ObjectiveValue.Of(Weighed, found).Achieved(asked);
        return keepsStart ? start : found;
    }

    /// <summary>Where every street is some district's own, a district has no other, and its tree need not be followed.</summary>
    private List<Part> Districts(List<Part> parts) => asked.Streets switch
    {
        null => map.Realise(parts),
        var streets when streets.Count == asked.SiteCount + asked.Skipped.Count => parts.ConvertAll(part =>
            StreetNodes.District(streets, [.. part.Sites.Select(map.NodeOf).Order()], others: [], map.NodeOf(part.DepotNode))),
        var streets => map.Realise(parts).ConvertAll(tree => StreetNodes.District(streets, tree)),
    };

    /// <summary>The sites of each tree, once the forest has lost enough of its longest edges to have so many.</summary>
    private int[][] Pieces(Forest forest, int trees)
    {
        var sets = new DisjointSets(forest.NodeCount);
        foreach (var (from, to) in forest.Edges.Take(Searched.SiteCount - trees))
            sets.Union(from, to);
        return [.. Searched.Sites.GroupBy(sets.Find).Select(sites => sites.ToArray())];
    }
}
