using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>Reads a table with a row for each site. Every column is kept as text, for service weights and exports.</summary>
internal static class PointTable
{
    public static PointInstance Read(Table table, Plan plan)
    {
        var (input, header) = (table.Input, plan.Header);
        bool degrees = plan.Pair == Pair.LongitudeLatitude;
        input.Note("Format", degrees ? "table of latitudes and longitudes" : "table of points in the plane");
        input.Note(degrees ? "Latitude" : "x", header[degrees ? plan.Second : plan.First]);
        input.Note(degrees ? "Longitude" : "y", header[degrees ? plan.First : plan.Second]);
        input.Use(o => degrees ? o with { LongitudeColumn = null, LatitudeColumn = null } : o with { XColumn = null, YColumn = null });
        string? idOption = input.Use(o => o with { IdColumn = null }).IdColumn;
        int id = header.Single(input, header.Find(idOption, ColumnNames.Id), idOption, "id-column");

        TextColumn.Builder[] builders = [.. Enumerable.Range(0, header.Count).Select(_ => new TextColumn.Builder())];
        NumberColumn xs = new(input, degrees), ys = new(input, degrees);
        GrowableArray<int> lines = new();
        while (table.Read(header) is { } row)
        {
            if (lines.Count == InstanceLimits.Sites)
                throw input.TooMany(row.Line, InstanceLimits.Sites, "site");
            if ((long)lines.Count * builders.Length > Input.MostCells)
                throw input.TooMany(row.Line, Input.MostCells, "cell");
            double x = Coordinate(input, xs, row, plan.First, degrees ? "longitude" : "x coordinate");
            double y = Coordinate(input, ys, row, plan.Second, degrees ? "latitude" : "y coordinate");
            if (degrees && !Globe.Holds(x, y))
                throw input.Error(row.Line, Globe.Fault(x, y, "Swap the headers, or give --lat-column and --lon-column."));
            if (id >= 0 && row[id].IsEmpty)
                throw input.Error(row.Line, "The id is blank.");
            for (int column = 0; column < builders.Length; column++)
                builders[column].Add(row[column]);
            lines.Add(row.Line);
        }

        bool decimalComma = NumberColumn.Settle(table, xs, ys);
        var texts = Array.ConvertAll(builders, builder => builder.Build());
        if (EndsInTotal(texts, xs.Values))
            throw input.Error(lines[lines.Count - 1], "The last row is a total, not a site; remove it.");
        int[] kept = [.. Enumerable.Range(0, texts.Length).Where(column => header.IsNamed(column) || !texts[column].Packed.IsEmpty)];
        if (id >= 0)
            input.RequireDistinct(texts[id], site => lines[site]);
        else if (kept[0] != plan.First && kept[0] != plan.Second && Identifies(input, header[kept[0]], texts[kept[0]], lines))
            id = kept[0];
        input.Note("Ids", id < 0 ? "row numbers from 1" : header[id]);
        var ids = id < 0 ? TextColumn.Numbered(lines.Count) : texts[id];
        return new PointInstance(ids, degrees ? Metric.Sphere : Metric.Plane, xs.Values.ToArray(), ys.Values.ToArray())
        {
            Warnings = input.Warnings,
            SiteColumns = [.. kept.Select(column => ColumnNames.Column(header[column], texts[column], decimalComma))],
        };
    }

    private static double Coordinate(Input input, NumberColumn numbers, Row row, int column, string name) =>
        numbers.TryAdd(row[column], row.Line, out double value) && Cell.IsCoordinate(value)
            ? value
            : throw input.Error(row.Line, $"The {name} {Cell.Fault(row[column], value)}.");

    private static bool EndsInTotal(TextColumn[] texts, GrowableArray<double> xs)
    {
        if (!Array.Exists(
            texts, column => ColumnNames.WordsOf(column[^1]) is [.., "total" or "totals" or "sum" or "summe" or "gesamt"]))
            return false;
        double[] all = xs.ToArray();
        return all.Length > 2 && Math.Abs(all.Sum() - 2 * all[^1]) <= 1e-6 * Math.Abs(all[^1]);
    }

    private static bool Identifies(Input input, string name, TextColumn texts, GrowableArray<int> lines)
    {
        int blank = texts.IndexOf(""), repeat = Repeats.Find(texts)?.Second ?? -1;
        if (blank < 0 && repeat < 0)
            return true;
        input.Warnings.Add($"Sites are numbered from 1, because the first column, {Cell.Quote(name)}, " + (blank >= 0
            ? $"is blank on {input.Place(lines[blank])}."
            : $"repeats {Cell.Quote(texts[repeat])} on {input.Place(lines[repeat])}."));
        return false;
    }
}
