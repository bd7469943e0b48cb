using System.Globalization;
using System.Text;
using Coppice.Formats.Covers;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Writing;

/// <summary>
/// A row for each depot, for each site part by part, and for each skipped site, with the input's own columns. <see cref="CoverCsv"/>
/// reads it back.
/// </summary>
/// <param name="writeRow">Takes the header, then each row.</param>
internal sealed class ResultCsv(Solved solved, Action<ReadOnlySpan<string>> writeRow)
{
    private readonly TextColumn ids = solved.Instance.NodeIds;
    private readonly bool tree = !solved.Result.Shape.IsRoute(), tour = solved.Result.Shape == Shape.Tour;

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
        var result = solved.Result;
        Leg[][] parts = [.. result.Parts.Select(LegsOf)];
        var (placing, columns) = (Placing(parts), Columns());
        string[] header = ["id", "part", .. placing.Select(column => column.Name)];
        string[] last = result.Skipped.Count > 0 ? ["reason"] : [];
        HashSet<string> taken = new([.. header, .. last], StringComparer.OrdinalIgnoreCase);
        string[] sums = [.. solved.Weights, .. solved.Streets is null ? [] : (string[])["served", "passed"]];
        writeRow([.. header, .. columns.Select(column => Distinct(column.Name, taken)),
            .. sums.Select(weight => Distinct($"part_{weight}", taken)), .. last]);

        foreach (int depot in solved.Depots)
            WriteUnplaced(depot, CoverCsv.Depot, "");
        foreach (var (index, part) in result.Parts.Index())
        {
            double[] shares = solved.Streets?.SharesOf(part) is var (served, passed) ? [served, passed] : [];
            string[] tail = [.. solved.Weights.Select(weight => part.Weights[weight]).Concat(shares).Select(Number), .. last.Select(_ => "")];
            for (int at = 0; at < part.Sites.Length; at++)
            {
                var leg = parts[index][at];
                var stop = new Place(part, at, leg, tour && at + 1 == part.Sites.Length ? parts[index][^1] : null);
                writeRow([ids[leg.Site], Number(solved.NumberOf(index)), .. Array.ConvertAll(placing, column => column.Value(stop)), .. Own(leg.Site),
                    .. tail]);
            }
        }
        foreach (var (site, reason) in result.Skipped)
            WriteUnplaced(site, CoverCsv.Skipped, reason);

        string[] Own(int site) => Array.ConvertAll(columns, column => column.Value(site));

        void WriteUnplaced(int site, string role, string reason) => writeRow(
            [ids[site], role, .. placing.Select(_ => ""), .. Own(site), .. sums.Select(_ => ""), .. last.Select(_ => reason)]);
    }

    private Leg[] LegsOf(Part part) =>
    [
        .. solved.Streets is { } streets ? tree ? Legs.OfDistrict(part, streets.Serves(part)) : Legs.OfStreets(part, streets.Serves(part), tour)
            : tree ? Legs.OfTree(part, solved.DepotOf(part))
            : Legs.OfWalk(part, solved.DepotOf(part), tour),
    ];

    /// <summary>The columns that say where a site is in its part. Those that this cover has no use for are left out.</summary>
    private (string Name, Func<Place, string> Value)[] Placing(Leg[][] parts)
    {
        List<(string, Func<Place, string>)> columns = [];
        if (!tree)
            columns.Add(("order", stop => Number(stop.Index + 1)));
        else if (solved.Streets is null)
            columns.Add(("parent", stop => stop.Leg.From < 0 ? "" : ids[stop.Leg.From]));
        var cables = Cable.Of(solved.Result).ToDictionary(cable => cable.Edge);
        foreach (var (index, (name, _)) in cables.Values.Take(1).SelectMany(cable => cable.Loads).Index())
            columns.Add((name, stop => Number(cables[new Edge(stop.Leg.From, stop.Leg.Site)].Loads[index].Load)));
        if (solved.HasSeveralDepots)
            columns.Add((CoverCsv.Depot, stop => ids[solved.DepotOf(stop.Part)]));
        if (solved.Streets is not null)
            columns.AddRange(("from", stop => ids[stop.Leg.Street.From]), ("to", stop => ids[stop.Leg.Street.To]));

        // A route on roads takes the best way from each stop to the next, so a planner may reorder the rows with no junctions to mend.
        if (solved.Instance.Snapped is not null && !tree)
            columns.AddRange(Figures(parts));
        else if (solved.Instance is NetworkInstance || parts.Any(legs => legs.Any(leg => leg.Via.Length > 0)))
            AddLists("via", leg => leg.Via.Select(site => ids[site]));
        if (solved.Result.Parts.Any(part => part.EdgeIds.Count > 0))
            AddLists("edge_ids", leg => leg.EdgeIds);
        return [.. columns];

        void AddLists(string name, Func<Leg, IEnumerable<string>> list)
        {
            columns.Add((name, stop => CoverCsv.JoinIds(list(stop.Leg))));
            if (tour)
                columns.Add(($"{name}_back", stop => stop.Back is { } back ? CoverCsv.JoinIds(list(back)) : ""));
        }
    }

    /// <summary>
    /// For each of the roads' weights: the leg to the stop and the total so far; and at a tour's last stop, the same for the way back.
    /// </summary>
    private IEnumerable<(string, Func<Place, string>)> Figures(Leg[][] parts)
    {
        var weights = solved.Instance.WeightColumns.Select((weight, column) => (
            Name: LegFigures.NameOf(weight),
            ByPart: solved.Result.Parts.Zip(parts).ToDictionary(part => part.First, part => LegFigures.Of(solved, part.Second, column)))).ToList();
        foreach (var (name, byPart) in weights)
            yield return ($"leg_{name}", stop => Rounded(byPart[stop.Part].Legs[stop.Index]));
        foreach (var (name, byPart) in weights)
            yield return ($"total_{name}", stop => Rounded(byPart[stop.Part].Totals[stop.Index]));
        foreach (var (name, byPart) in tour ? weights : [])
            yield return ($"back_{name}", stop => stop.Back is null ? "" : Rounded(byPart[stop.Part].Legs[^1]));

        string Rounded(double value) => Number(Math.Round(value, 6));
    }

    /// <summary>The input's columns but the id, and coordinates where those hold none.</summary>
    private (string Name, Func<int, string> Value)[] Columns()
    {
        var instance = solved.Instance;
        List<(string, Func<int, string>)> columns = [];
        foreach (var column in instance.SiteColumns)
        {
            if (ColumnNames.Key(column.Name) != "id" || !column.Values.Packed.SequenceEqual(solved.SiteIds.Packed))
                columns.Add((column.Name, site => column.Values[site]));
        }
        string[] axes = [.. ColumnNames.Latitude, .. ColumnNames.Y];
        if ((instance.Snapped?.Stops ?? instance).Layout is { } layout && !instance.SiteColumns.Any(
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
        while (ColumnNames.Key(name) is "order" or "parent" or "via" or "viaback" or "edgeids" or "edgeidsback" || !taken.Add(name))
            name = $"input_{name}";
        return name;
    }

    private string Number(double value) =>
        value.ToString("G12", CultureInfo.InvariantCulture).Replace('.', delimiter == ';' ? ',' : '.');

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

    /// <summary>A site's place in its part.</summary>
    /// <param name="Back">The leg that closes a tour, for its last site.</param>
    private readonly record struct Place(Part Part, int Index, Leg Leg, Leg? Back);
}
