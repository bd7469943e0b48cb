using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Verification;

/// <summary>Checks that a part's streets are connected, and are its own, once each, with only unrequired ones besides.</summary>
internal static class StreetDistrictCheck
{
    /// <summary>
    /// What is wrong, to follow "Part 3"; or null. Whether each edge is the street that it claims to be is checked with the weights.
    /// </summary>
    public static string? Fault(Model model, Part part)
    {
        var ids = model.Instance.Ids;
        var skipped = model.Derive(nameof(StreetDistrictCheck), () => model.Skipped.Select(each => each.Site).ToHashSet());
        HashSet<int> own = [.. part.Sites], used = [];
        foreach (int street in part.Streets.Where(street => street >= 0))
        {
            if (!used.Add(street))
                return $"has the edge '{ids[street]}' twice";
            if (!own.Contains(street) && (model.Roles.IsSite(street) || skipped.Contains(street)))
                return $"has the edge '{ids[street]}', which is required and is not its own";
        }
        if (part.Sites.FirstOrDefault(site => !used.Contains(site), -1) is >= 0 and int missed)
            return $"does not have its own edge '{ids[missed]}' among its edges";

        int anchor = model.HasDepot ? part.DepotNode : part.Edges[0].From;
        var numbers = new Renumbering([anchor]);
        var edges = numbers.Of(part.Edges);
        var sets = new DisjointSets(numbers.Count);
        Array.ForEach(edges, edge => sets.Union(edge.From, edge.To));
        return Enumerable.Range(0, numbers.Count).FirstOrDefault(node => sets.Find(node) != sets.Find(0)) is > 0 and int apart
            ? $"does not join '{ids[numbers.NodeAt(apart)]}' to '{ids[anchor]}'"
            : null;
    }
}
