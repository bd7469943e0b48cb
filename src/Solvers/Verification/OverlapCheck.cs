using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Verification;

/// <summary>Checks what districts and cables ask of parts together: that they keep off each other's sites, and do not cross.</summary>
internal static class OverlapCheck
{
    /// <summary>Each way in which the parts fail; none where they may overlap. Streets are checked with each part's shape.</summary>
    public static IEnumerable<string> Faults(Model model, IReadOnlyList<Part> parts) =>
        !model.IsDisjoint || model.Streets is not null ? []
        : model.Problem.NoCrossing ? Trespasses(model, parts).Concat(Crossed(model, parts))
        : Trespasses(model, parts);

    private static IEnumerable<string> Trespasses(Model model, IReadOnlyList<Part> parts)
    {
        int[] owners = new int[model.NodeCount];
        foreach (var (index, part) in parts.Index())
        {
            foreach (int site in part.Sites)
                owners[site] = index + 1;
        }
        foreach (var (index, part) in parts.Index())
        {
            int[] ends = [.. part.Edges.SelectMany(edge => (int[])[edge.From, edge.To])];
            foreach (int node in ends.Where(node => owners[node] != index + 1 && node != part.DepotNode).Distinct())
            {
                if (owners[node] != 0)
                    yield return $"Part {index + 1} touches '{model.Instance.Ids[node]}', which is a site of part {owners[node]}.";
                else if (model.Problem.NoCrossing)
                    yield return $"Part {index + 1} touches '{model.Instance.Ids[node]}', which is neither its site nor its depot.";
            }
            if (model.Problem.NoCrossing && ends.Count(node => node == part.DepotNode) is > 1 and int feeders)
                yield return $"Part {index + 1} leaves the depot '{model.Instance.Ids[part.DepotNode]}' by {feeders} edges, and may by one.";
        }
    }

    private static IEnumerable<string> Crossed(Model model, IReadOnlyList<Part> parts)
    {
        var ids = model.Instance.Ids;
        string Name(Edge edge) => $"from '{ids[edge.From]}' to '{ids[edge.To]}'";
        return Crossings.In(model.Instance, parts).Select(found => $"The edge of part {found.Part + 1} {Name(found.Edge)} "
            + (found.Obstacle.From == found.Obstacle.To
                ? $"runs through '{ids[found.Obstacle.From]}'."
                : $"crosses the edge {Name(found.Obstacle)}."));
    }
}
