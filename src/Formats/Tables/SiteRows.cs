using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>Keeps the rows of a table that has one for each site. Every column is kept as text, for service weights and exports.</summary>
internal sealed class SiteRows
{
    private readonly Input input;
    private readonly Header header;
    private readonly int id;
    private readonly TextColumn.Builder[] builders;
    private readonly GrowableArray<int> lines = new();

    /// <summary>The line of each id so far. Only skipping needs to know of a repeat at once.</summary>
    private readonly Dictionary<string, int>? seen;

    public SiteRows(Input input, Header header)
    {
        this.input = input;
        this.header = header;
        string? option = input.Use(o => o with { IdColumn = null }).IdColumn;
        id = header.Single(input, header.Find(option, ColumnNames.Id), option, "id-column");
        builders = [.. Enumerable.Range(0, header.Count).Select(_ => new TextColumn.Builder())];
        input.BadRows.OfferToSkip();
        seen = input.BadRows.AreSkipped && id >= 0 ? [] : null;
    }

    public int Count => lines.Count;

    /// <returns>Why the row cannot be a site, or null if it has been added.</returns>
    public string? Add(Row row)
    {
        if (id >= 0 && row[id].IsEmpty)
            return "The id is blank.";
        if (seen?.TryAdd(row.Text(id), row.Line) == false)
            return Input.Repeated(row.Text(id), input.Place(seen[row.Text(id)]));
        if (Count == InstanceLimits.Sites)
            throw input.TooMany(row.Line, InstanceLimits.Sites, "site");
        input.CheckCells(row.Line, (long)Count * builders.Length);
        for (int column = 0; column < builders.Length; column++)
            builders[column].Add(row[column]);
        lines.Add(row.Line);
        return null;
    }

    /// <param name="coordinates">Columns that cannot be the ids.</param>
    public (TextColumn Ids, SiteColumn[] Columns) Build(bool decimalComma, params int[] coordinates)
    {
        if (Count == 0)
            input.BadRows.Report(goodRows: 0);
        var texts = Array.ConvertAll(builders, builder => builder.Build());
        int[] kept = [.. Enumerable.Range(0, texts.Length).Where(column => header.IsNamed(column) || !texts[column].Packed.IsEmpty)];
        if (id >= 0)
            input.RequireDistinct(texts[id], site => lines[site], input.BadRows.Advice);
        int chosen = id >= 0 ? id : coordinates.Contains(kept[0]) ? -1 : Identifies(kept[0], texts[kept[0]]) ? kept[0] : -1;
        input.Note("Ids", chosen < 0 ? "row numbers from 1" : header[chosen]);
        return (
            chosen < 0 ? TextColumn.Numbered(Count) : texts[chosen],
            [.. kept.Select(column => ColumnNames.Column(header[column], texts[column], decimalComma))]);
    }

    /// <summary>Whether the first column can give the ids. Kilometre posts do, so an amount is only remarked on.</summary>
    private bool Identifies(int first, TextColumn texts)
    {
        string? reason = input.WhyNotIds(texts, site => lines[site]);
        if (reason is not null)
            input.Warnings.Add($"Sites are numbered from 1, because the first column, {Cell.Quote(header[first])}, {reason}.");
        else if (ColumnNames.IsMeasure(header[first]))
            input.Warnings.Add($"The ids are the first column, {Cell.Quote(header[first])}, which looks like an amount; --id-column names another.");
        return reason is null;
    }
}
