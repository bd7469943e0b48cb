using System.Globalization;
using System.Text;
using Coppice.Formats.Covers;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Writing;

/// <summary>A row for each site, part by part, with the input's own columns. <see cref="CoverCsv"/> reads it back.</summary>
/// <param name="writeRow">Takes the header, then each row.</param>
internal sealed class ResultCsv(Solved solved, Action<ReadOnlySpan<string>> writeRow)
{
    private readonly TextColumn ids = solved.Instance.NodeIds;
    private readonly bool tree = solved.Result.Shape == Shape.Tree, tour = solved.Result.Shape == Shape.Tour;

    private readonly char delimiter = DelimiterOf(solved);

    public static void Write(Stream stream, Solved solved)
    {
        // Without the byte-order mark, Excel takes UTF-8 for a code page.
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\r\n" };
        text.Write('\uFEFF');
        char delimiter = DelimiterOf(solved);
        WriteRows(solved, cells => WriteLine(text, cells, delimiter));
    }

    /// <summary>The same table for a workbook, with its cells unescaped.</summary>
    public static void WriteRows(Solved solved, Action<ReadOnlySpan<string>> writeRow) => new ResultCsv(solved, writeRow).Write();

    /// <summary>Where the input had decimal commas, its owner's Excel expects semicolons.</summary>
    private static char DelimiterOf(Solved solved) => solved.Instance.SiteColumns.Any(column => column.DecimalComma) ? ';' : ',';

    private void Write()
    {
        var (result, depot) = (solved.Result, solved.Depot);
        var parts = result.Parts.Select(part => (tree ? Legs.OfTree(part, depot) : Legs.OfWalk(part, depot, tour)).ToArray())
            .ToArray();
        bool passes = solved.Instance is NetworkInstance || parts.Any(legs => legs.Any(leg => leg.Via.Length > 0));
        List<string> header = ["id", "part", tree ? "parent" : "order"];
        if (passes)
            header.AddRange(tour ? ["via", "via_back"] : ["via"]);
        var columns = Columns();
        HashSet<string> taken = new(header, StringComparer.OrdinalIgnoreCase);
        WriteRow([.. header, .. columns.Select(column => Distinct(column.Name, taken)),
            .. solved.Weights.Select(weight => Distinct($"part_{weight}", taken))]);

        if (depot >= 0)
            WriteRow(
                [ids[depot], CoverCsv.Depot, .. header.Skip(2).Select(_ => ""), .. Own(depot), .. solved.Weights.Select(_ => "")]);
        for (int index = 0; index < parts.Length; index++)
        {
            var (legs, count) = (parts[index], result.Parts[index].Sites.Length);
            string[] loads = [.. solved.Weights.Select(weight => Number(result.Parts[index].Weights[weight]))];
            for (int at = 0; at < count; at++)
            {
                var (site, from, via) = legs[at];
                string[] passed = !passes ? [] : tour ? [Via(via), Via(at + 1 == count ? legs[count].Via : [])] : [Via(via)];
                WriteRow([ids[site], Number(index + 1), !tree ? Number(at + 1) : from < 0 ? "" : ids[from], .. passed, .. Own(site), .. loads]);
            }
        }

        string[] Own(int site) => Array.ConvertAll(columns, column => column.Value(site));
    }

    /// <summary>The input's columns but the id, and coordinates where those hold none.</summary>
    private (string Name, Func<int, string> Value)[] Columns()
    {
        var instance = solved.Instance;
        List<(string, Func<int, string>)> columns = [];
        foreach (var column in instance.SiteColumns)
        {
            if (ColumnNames.Key(column.Name) != "id" || !column.Values.Packed.SequenceEqual(ids.Packed))
                columns.Add((column.Name, site => column.Values[site]));
        }
        string[] axes = [.. ColumnNames.Latitude, .. ColumnNames.Y];
        if (instance.Layout is { } layout && !instance.SiteColumns.Any(
            column => ColumnNames.WordsOf(column.Name).Append(ColumnNames.Key(column.Name)).Any(axes.Contains)))
        {
            var (first, second) = layout.IsGeographic ? (layout.Y, layout.X) : (layout.X, layout.Y);
            columns.Add((layout.IsGeographic ? "latitude" : "x", site => Number(first[site])));
            columns.Add((layout.IsGeographic ? "longitude" : "y", site => Number(second[site])));
        }
        return [.. columns];
    }

    /// <summary>A name that a reader would take for a column of the cover, such as "Order #", is not free either.</summary>
    private static string Distinct(string name, HashSet<string> taken)
    {
        while (ColumnNames.Key(name) is "order" or "parent" or "via" or "viaback" || !taken.Add(name))
            name = $"input_{name}";
        return name;
    }

    private string Via(int[] sites) => CoverCsv.JoinVia(sites.Select(site => ids[site]));

    private string Number(double value) =>
        value.ToString("G12", CultureInfo.InvariantCulture).Replace('.', delimiter == ';' ? ',' : '.');

    private void WriteRow(ReadOnlySpan<string> cells) => writeRow(cells);

    private static void WriteLine(StreamWriter text, ReadOnlySpan<string> cells, char delimiter)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            if (column > 0)
                text.Write(delimiter);
            text.Write(CsvCell.Escape(cells[column], delimiter));
        }
        text.WriteLine();
    }
}
