using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>
/// Fits an earlier cover to the instance and problem as they are now: sites that have gone are passed over, new ones go
/// where they add least, and parts that no longer fit are split.
/// </summary>
internal static class WarmStart
{
    public static List<Part> Adapt(Model model, SavedCover cover)
    {
        var ids = new TextIndex(model.Instance.NodeIds);
        bool[] placed = new bool[model.SiteCount];
        if (model.HasDepot)
            placed[model.Depot] = true;
        bool Place(int site) => site >= 0 && !placed[site] && (placed[site] = true);
        List<Part> parts = [.. cover.Parts
            .Select(part => new Part(
                part.Sites.Select(id => ids.Find(id)).Where(Place).ToArray(),
                [.. part.Edges.Select(edge => new Edge(ids.Find(edge.From), ids.Find(edge.To))).Where(edge => edge is { From: >= 0, To: >= 0 })]))
            .Where(part => !part.Sites.IsEmpty)];
        if (parts.Count == 0)
            throw InputException.Refuse("start", "The cover to start from has none of this input's sites.");
        if (CoverCheck.Of(model, parts, null, null).Count == 0 && ObjectiveValue.Of(model, parts).IsCover(model))
            return parts;

        Part[] newcomers = [.. Enumerable.Range(0, model.SiteCount).Where(site => !placed[site])
            .Select(site => Part.Through([site], depot: model.Depot))];
        var kept = parts.Select(part => model.Shape == Shape.Tree ? Rejoined(part) : part);
        var region = new Subproblem(MetricClosure.For(model, WeightedSum.Of(model)), [.. kept, .. newcomers], model.Fleet);
        return SubproblemSearch.For(model).Repair(region, newcomers.Length);
    }

    /// <summary>One tree of links on a part's sites: the edges that it still has, and then links along its list of sites.</summary>
    private static Part Rejoined(Part part)
    {
        Edge[] edges = [.. part.Edges, .. part.Sites.Zip(part.Sites.Skip(1), (a, b) => new Edge(a, b))];
        var numbers = new Renumbering();
        var sets = new DisjointSets(2 * edges.Length);
        return new Part(part.Sites, [.. edges.Where(edge => sets.Union(numbers.Of(edge.From), numbers.Of(edge.To)))]);
    }
}
