using System.Globalization;
using System.Text;
using Coppice.Formats.Writing;
using Coppice.Solvers.Instances;

namespace Coppice.Scheduler.Dashboard.Planning;

/// <summary>A site whose id, or some cell, holds the text that was looked for.</summary>
/// <param name="Part">Its part's number.</param>
/// <param name="Cell">That cell; null where it was the id.</param>
internal sealed record Found(int Site, string Id, int Part, string? Cell);

internal static class SiteFinder
{
    public const int MostFound = 12;

    /// <summary>The site with this very id; or else the first few in the file that hold the text, in any letter case.</summary>
    public static List<Found> Find(Solved cover, string text)
    {
        var ids = cover.SiteIds;
        int[] parts = new int[ids.Count];
        foreach (var (index, part) in cover.Result.Parts.Index())
        {
            foreach (int site in part.Sites)
                parts[site] = index + 1;
        }
        if (ids.IndexOf(text) is >= 0 and int named && parts[named] > 0)
            return [new Found(named, text, parts[named], null)];

        // Most columns hold the text nowhere, which one pass over each shows.
        TextColumn[] columns = [.. cover.Instance.SiteColumns.Select(column => column.Values).Prepend(ids)
            .Where(column => Holds(Encoding.UTF8.GetString(column.Packed)))];
        return [.. (
            from site in Enumerable.Range(0, parts.Length)
            where parts[site] > 0
            let cell = columns.Select(column => column[site]).FirstOrDefault(Holds)
            where cell is not null
            select new Found(site, ids[site], parts[site], cell == ids[site] ? null : cell)).Take(MostFound)];

        bool Holds(string cells) => CultureInfo.InvariantCulture.CompareInfo.IndexOf(cells, text, CompareOptions.IgnoreCase) >= 0;
    }
}
