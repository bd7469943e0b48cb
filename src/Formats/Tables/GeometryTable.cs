using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Tables;

/// <summary>A table that has each site's place in one cell: as WKT, or as a pair such as <c>52.1, 5.1</c>.</summary>
/// <param name="Top">The index of its header in the preview.</param>
internal sealed record GeometryTable(Table Table, int Top, int Column, bool IsWellKnown)
{
    /// <summary>How far along a row places are looked for.</summary>
    private const int MostColumns = 200;

    private static readonly string[] Names =
        ["wkt", "geometry", "geom", "shape", "coordinates", "coordinate", "coords", "koordinaten", "location", "position", "point", "gps", "geo",
            "geolocation", "geopoint", "latlon", "latlng", "latlong", "lonlat", "lnglat", "longlat", "xy", "lat", "latitude"];

    private Input Input => Table.Input;

    private Header Header { get; } = new(Table.Preview[Top]);

    private IEnumerable<string> Cells => Table.Preview.Skip(Top + 1).Select(row => row.Text(Column));

    /// <summary>Whether a row has a cell that can only be a geometry.</summary>
    public static bool HoldsWellKnown(Row row) => Enumerable.Range(0, row.Filled).Any(column => WellKnown.Recognises(row.Text(column)));

    /// <summary>The table, if an option names one column for both coordinates. The option says which comes first.</summary>
    public static GeometryTable? Asked(Table table)
    {
        var options = table.Input.Options;
        string?[] named = [options.LatitudeColumn, options.LongitudeColumn, options.XColumn, options.YColumn];
        return named.OfType<string>().Distinct().ToArray() is [var only]
            ? Candidates(table).FirstOrDefault(found => found.Header.Find(only, []).Contains(found.Column))
            : null;
    }

    /// <summary>The table, if most cells of a column are places.</summary>
    public static GeometryTable? Find(Table table)
    {
        if (table.Input.Options.Format?.ToLowerInvariant() is "edges" or "matrix")
            return null;
        var found = Candidates(table).Where(candidate => candidate.IsWellKnown || candidate.IsNamedSo || candidate.HasOnlyFractions).ToList();
        if (found.Count > 1 && found.Count(candidate => candidate.IsNamedSo) == 1)
            found.RemoveAll(candidate => !candidate.IsNamedSo);
        if (found.Count > 1)
            found[0].Header.Single(
                table.Input, [.. found.Select(candidate => candidate.Column)], option: null, found[0].IsWellKnown ? "x-column" : "lat-column");
        return found.FirstOrDefault();
    }

    public Instance Read()
    {
        var (latitudeFirst, stated) = IsWellKnown ? (false, null) : Order();
        Input.Use(o => o with { LatitudeColumn = null, LongitudeColumn = null, XColumn = null, YColumn = null });
        Input.Note("Format", IsWellKnown ? "table with WKT" : "table with both coordinates in one cell");
        string order = IsWellKnown ? "" : latitudeFirst ? ", latitude first" : stated is null ? ", x first" : ", longitude first";
        Input.Note("Places", Header[Column] + order);
        var sites = new FeatureSites(Input, "Site") { IfSwapped = IsWellKnown ? "WKT puts longitude first." : "Write every pair in one order." };
        var wellKnown = IsWellKnown ? new WellKnown() : null;
        int srid = 0;
        Table.Skip(Top + 1);
        while (Table.Read(Header) is { } row)
        {
            if (wellKnown is not null && !row[Column].IsEmpty)
            {
                wellKnown.ReadText(row[Column], sites.Geometry);
                if (wellKnown.Srid > 0 && srid > 0 && wellKnown.Srid != srid)
                    sites.Geometry.Fault ??= $"has SRID {wellKnown.Srid}, where the rows above have {srid}";
                srid = srid > 0 ? srid : wellKnown.Srid;
            }
            else if (!row[Column].IsEmpty)
                ReadPair(row.Text(Column), latitudeFirst, sites.Geometry);
            if (sites.Geometry.PieceCount == 0 && row.HasTotalLabel())
                sites.Geometry.Fault = "is a row of totals";
            for (int column = 0; column < Header.Count; column++)
            {
                if (column != Column && (Header.IsNamed(column) || !row[column].IsEmpty))
                    sites.Properties.Set(Header[column], row[column]);
            }
            sites.EndFeature(row.Line);
        }
        bool firstIdentifies = Column > 0 && !ColumnNames.IsMeasure(Header[0]);
        var naming = new FeatureIds(["id", .. firstIdentifies ? [ColumnNames.Key(Header[0])] : (string[])[], "name"], "row numbers from 1");
        return sites.Build(srid > 0 ? CoordinateSystem.OfCode(srid) : stated, naming);
    }

    private bool IsNamedSo => ColumnNames.WordsOf(Header[Column]).Append(ColumnNames.Key(Header[Column])).Any(Names.Contains);

    /// <summary>Under another name, a pair of whole numbers is more likely a size, a time window or one number with a decimal comma.</summary>
    private bool HasOnlyFractions => Pairs.All(pair => !double.IsInteger(pair.First.Degrees) && !double.IsInteger(pair.Second.Degrees))
        && !Cells.Any(cell => cell.Contains(':', StringComparison.Ordinal));

    private IEnumerable<(Angle First, Angle Second)> Pairs => Cells.Select(cell => Angle.ParsePair(cell)).OfType<(Angle, Angle)>();

    /// <summary>The columns in which most cells are places, under the first row that could be their header.</summary>
    private static List<GeometryTable> Candidates(Table table)
    {
        var rows = table.Preview;
        int first = rows.TakeWhile(row => !Enumerable.Range(0, Math.Min(row.Filled, MostColumns)).Any(column => IsPlace(row, column))).Count();
        if (first == rows.Count)
            return [];
        // Rows with no place may stand between the header and the first row that has one.
        int top = rows.Take(first).TakeWhile(row => row.Filled < Math.Min(2, rows[first].Filled)).Count();
        top = top == first ? top : Enumerable.Range(top, first - top).MaxBy(index => rows[index].Filled);
        List<GeometryTable> found = [];
        for (int column = 0; top < first && column < Math.Min(rows[top].Count, MostColumns); column++)
        {
            var filled = rows.Skip(top + 1).Where(row => !row[column].IsEmpty).ToList();
            if (filled.Count > 0 && 2 * filled.Count(row => IsPlace(row, column)) >= filled.Count)
                found.Add(new GeometryTable(table, top, column, filled.Exists(row => WellKnown.Recognises(row.Text(column)))));
        }
        return found;
    }

    private static bool IsPlace(Row row, int column) =>
        !row[column].IsEmpty && !NumberColumn.IsNumber(row[column]) && row.Text(column) is var cell
        && (WellKnown.Recognises(cell) || Angle.ParsePair(cell) is not null);

    private static void ReadPair(string cell, bool latitudeFirst, Geometry geometry)
    {
        if (Angle.ParsePair(cell) is not var (first, second))
            geometry.Fault = $"has {Cell.Quote(cell)}, which is not a pair of coordinates";
        else if (first.IsLatitude || (latitudeFirst && !first.IsLongitude))
            geometry.AddPoint(second.Degrees, first.Degrees);
        else
            geometry.AddPoint(first.Degrees, second.Degrees);
    }

    /// <summary>By an option, the header, the hemispheres or the range; and failing those, latitude first, as people write.</summary>
    private (bool LatitudeFirst, CoordinateSystem? System) Order()
    {
        var options = Input.Options;
        if (options.LatitudeColumn is not null || options.LongitudeColumn is not null)
            return (options.LatitudeColumn is not null, CoordinateSystem.Degrees);
        string name = string.Concat(ColumnNames.WordsOf(Header[Column]));
        var pairs = Pairs.ToList();
        if (options.XColumn is not null || options.YColumn is not null)
            return (options.XColumn is null, null);
        if (name.EndsWith("xy", StringComparison.Ordinal) || Places.SystemOf(Input, stated: null) is { IsGeographic: false }
            || !pairs.Exists(pair => Math.Max(Math.Abs(pair.First.Degrees), Math.Abs(pair.Second.Degrees)) <= 180))
            return (false, null);

        int latitude = name.IndexOf("lat", StringComparison.Ordinal);
        int longitude = Math.Max(name.IndexOf("lon", StringComparison.Ordinal), name.IndexOf("lng", StringComparison.Ordinal));
        if (latitude >= 0 && longitude >= 0)
            return (latitude < longitude, CoordinateSystem.Degrees);
        if (pairs.TrueForAll(pair => pair.First.Hemisphere != '\0'))
            return (pairs[0].First.IsLatitude, CoordinateSystem.Degrees);
        if (pairs.TrueForAll(pair => double.IsInteger(pair.First.Degrees) && double.IsInteger(pair.Second.Degrees)) && options.Coordinates is null)
            return (false, null);
        if (pairs.Exists(pair => Math.Abs(pair.First.Degrees) > 90) != pairs.Exists(pair => Math.Abs(pair.Second.Degrees) > 90))
            return (pairs.Exists(pair => Math.Abs(pair.Second.Degrees) > 90), CoordinateSystem.Degrees);
        Input.Warnings.Add(
            $"{Cell.Quote(Header[Column])} is read as latitude, then longitude. If the longitude comes first, name the column in --lon-column.");
        return (true, CoordinateSystem.Degrees);
    }
}
