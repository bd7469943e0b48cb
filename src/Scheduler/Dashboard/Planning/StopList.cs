using Coppice.Formats.Writing;

namespace Coppice.Scheduler.Dashboard.Planning;

/// <summary>A part's table as a page shows it.</summary>
/// <param name="Picked">The site whose row is marked.</param>
/// <param name="LinkTo">Gives the address that picks a site, by its id; null on a sheet for printing.</param>
internal sealed record StopList(PartSheet Sheet, int? Picked = null, Func<string, string>? LinkTo = null)
{
    private const int MostRows = 1000;

    /// <summary>A long part shows the rows round the picked site.</summary>
    public IEnumerable<SheetRow> Rows => Sheet.Rows().Skip(First).Take(MostRows + 1);

    /// <summary>Whether some rows are left out.</summary>
    public bool IsCut => Sheet.Part.Sites.Length > MostRows;

    private int First => IsCut && Picked is { } site ? Math.Max(0, Sheet.Part.Sites.IndexOf(site) - MostRows / 2) : 0;
}
