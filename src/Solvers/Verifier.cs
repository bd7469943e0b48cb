using Coppice.Solvers.Covers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers;

/// <summary>Checks a cover against its instance and problem, with none of the algorithms' logic.</summary>
public static class Verifier
{
    /// <summary>Each way in which a result's cover is wrong, as a line; none for a valid one.</summary>
    /// <exception cref="InputException">The problem has no meaning for the instance.</exception>
    public static IReadOnlyList<string> Check(Instance instance, Problem problem, Result result) =>
        CoverCheck.Of(Model.Of(instance, problem), result);

    /// <summary>Each way in which a cover from a file is wrong, as a line; none for a valid one.</summary>
    /// <exception cref="InputException">The problem has no meaning for the instance.</exception>
    public static IReadOnlyList<string> Check(Instance instance, Problem problem, SavedCover cover)
    {
        var model = Model.Of(instance, problem);
        var index = new TextIndex(instance.NodeIds);
        List<string> violations = [];
        List<Part> parts = [];
        foreach (var saved in cover.Parts)
        {
            var ids = saved.Sites.Concat(saved.Edges.SelectMany(edge => (string[])[edge.From, edge.To]));
            violations.AddRange(ids.Where(id => index.Find(id) < 0).Distinct()
                .Select(id => $"Part {parts.Count + 1} names '{id}', which is not a site of the input."));
            int[] sites = [.. saved.Sites.Select(id => index.Find(id)).Where(site => site >= 0)];
            Edge[] edges = [.. saved.Edges.Select(edge => new Edge(index.Find(edge.From), index.Find(edge.To)))
                .Where(edge => edge is { From: >= 0, To: >= 0 })];
            parts.Add(new Part(sites, edges) { Weights = saved.Weights ?? NamedValues.None });
        }
        if (cover.Count is { } count && count != parts.Count)
            violations.Add($"The count is given as {count}, but the cover has {Words.Count(parts.Count, "part")}.");
        return [.. violations, .. CoverCheck.Of(model, parts, cover.LowerBound, cover.Status)];
    }
}
