namespace Coppice.Formats.Writing;

/// <summary>A site that two covers treat differently.</summary>
/// <param name="Before">Its part's number in the first; null if it has none there.</param>
internal sealed record MovedSite(string Id, int? Before, int? After);

/// <summary>
/// What changed between two covers, which may be of different inputs and number their parts differently. Sites are matched by id, and
/// parts in pairs, those that share the most sites first. A site has moved unless it is in both parts of a pair.
/// </summary>
internal static class CoverDifference
{
    public static List<MovedSite> Between(Solved first, Solved second)
    {
        var (before, after) = (Owners(first), Owners(second));
        Dictionary<int, int> paired = [];
        HashSet<int> taken = [];
        foreach (var ((one, other), _) in before.Where(site => after.ContainsKey(site.Key))
            .CountBy(site => (site.Value, after[site.Key])).OrderByDescending(pair => pair.Value))
        {
            if (!paired.ContainsKey(one) && taken.Add(other))
                paired[one] = other;
        }
        return [.. before.Keys.Union(after.Keys)
            .Select(id => new MovedSite(id, before.TryGetValue(id, out int one) ? one : null, after.TryGetValue(id, out int other) ? other : null))
            .Where(site => site.Before is not { } one || site.After is null || paired.GetValueOrDefault(one) != site.After)];
    }

    private static Dictionary<string, int> Owners(Solved solved) => solved.Result.Parts.Index()
        .SelectMany(part => part.Item.Sites.Select(site => (solved.Instance.Ids[site], part.Index + 1))).ToDictionary();
}
