using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Schedules;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>
/// Fits an earlier cover to the instance and problem as they are now: sites that have gone are passed over, new ones go where they add
/// least, a part whose depot has gone takes the nearest, and parts that no longer fit are split.
/// </summary>
internal static class WarmStart
{
    /// <exception cref="OperationCanceledException">It was stopped while it mended the cover. One that still fits is always returned.</exception>
    public static List<Part> Adapt(Model model, SavedCover cover, CancellationToken stop)
    {
        var closure = MetricClosure.For(model);
        var resolver = new SavedParts(model);
        bool[] placed = new bool[model.NodeCount];
        bool Place(int node) => model.Roles.IsSite(node) && !placed[node] && (placed[node] = true);
        int DepotOf(Part part) => part.Depot is { } depot && model.Roles.IsDepot(depot) ? depot : closure.NearestDepot(part.Sites[0]);
        List<Part> parts = [.. cover.Parts.Select(resolver.Resolve)
            .Select(part => new Part([.. part.Sites.Where(Place)], part.Edges, part.DepotNode) { Streets = part.Streets })
            .Where(part => !part.Sites.IsEmpty)
            .Select(part => new Part(part.Sites, part.Edges, DepotOf(part)) { Streets = part.Streets })
            .Select(part => closure is StreetClosure streets ? streets.Rewalk(part) : part)];
        if (parts.Count == 0)
            throw InputException.Refuse("start", "The cover to start from has none of this input's sites.");
        if (CoverCheck.Of(model, parts).Count == 0 && ObjectiveValue.Of(model, parts).IsCover(model))
            return parts;

        closure.Stop = stop;
        Part[] newcomers = [.. model.Sites.Where(site => !placed[site]).Select(site => Part.Through([site], depot: closure.NearestDepot(site)))];
        var kept = parts.Select(part => model.Shape == Shape.Tree ? Rejoined(part) : part);
        return SubproblemSearch.For(model).Repair(new Subproblem(closure, [.. kept, .. newcomers], Resources.Of(model)), newcomers.Length);
    }

    /// <summary>One tree of links on a part's sites: the edges that it still has, and then links along its list of sites.</summary>
    private static Part Rejoined(Part part)
    {
        Edge[] edges = [.. part.Edges, .. part.Sites.Zip(part.Sites.Skip(1), (a, b) => new Edge(a, b))];
        var numbers = new Renumbering();
        var sets = new DisjointSets(2 * edges.Length);
        return new Part(part.Sites, [.. edges.Where(edge => sets.Union(numbers.Of(edge.From), numbers.Of(edge.To)))], part.DepotNode);
    }
}
