using System.Globalization;
using Coppice.Formats.Writing;

namespace Coppice.Scheduler.Dashboard.Planning;

/// <summary>A site whose id, or some cell, holds the text that was looked for.</summary>
/// <param name="Part">Its part's number.</param>
/// <param name="Cell">That cell; null where it was the id.</param>
internal sealed record Found(int Site, string Id, int Part, string? Cell);

internal static class SiteFinder
{
    public const int MostFound = 12;

    /// <summary>The site with this very id; or else the first few that hold the text, in any letter case.</summary>
    public static List<Found> Find(Solved cover, string text)
    {
        var (ids, columns) = (cover.Instance.Ids, cover.Instance.SiteColumns);
        var sites = cover.Result.Parts.Index().SelectMany(part => part.Item.Sites.Select(site => new Found(site, ids[site], part.Index + 1, null)));
        bool Holds(string cell) => CultureInfo.InvariantCulture.CompareInfo.IndexOf(cell, text, CompareOptions.IgnoreCase) >= 0;
        return sites.FirstOrDefault(site => site.Id == text) is { } named ? [named] : [.. sites
            .Select(site => Holds(site.Id) ? site : site with { Cell = columns.Select(column => column.Values[site.Site]).FirstOrDefault(Holds) })
            .Where(site => site.Cell is not null || Holds(site.Id)).Take(MostFound)];
    }
}
