using Coppice.Solvers;

namespace Coppice.Formats.Reading;

/// <summary>One of <see cref="ReadSettings"/> as text, under the name that the command line, the HTTP API and the dashboard use.</summary>
/// <param name="Value">What the help calls its value; null for a flag.</param>
internal sealed record ReadOption(
    string Name, string? Value, string Help, Func<ReadSettings, object?> Get, Func<ReadSettings, string, ReadSettings> Set)
{
    public const string FormatNames =
        "points, edges, matrix, nodes, roads, table, json, geojson, kml, gpx, shapefile, geopackage, osm, pbf, windio, tsplib, dimacs or graphml";

    public static Unit[] WeightUnits { get; } = [Unit.Kilometres, Unit.Metres, Unit.Miles, Unit.Hours, Unit.Minutes, Unit.Seconds];

    public static ReadOption[] All { get; } =
    [
        new("input-format", "NAME", $"One of {FormatNames}.", o => o.Format, (o, text) => o with { Format = text }),
        new("encoding", "NAME", "The text encoding, such as windows-1251.", o => o.Encoding, (o, text) => o with { Encoding = text }),
        new("sheet", "NAME", "The workbook's sheet, by name or number.", o => o.Sheet, (o, text) => o with { Sheet = text }),
        new("layer", "NAME", "The GeoPackage's table, the KML folder or the file in a zip.", o => o.Layer, (o, text) => o with { Layer = text }),
        new("delimiter", "CHAR", "What separates cells: a character, tab or space.", o => o.Delimiter, (o, text) => o with { Delimiter = text }),
        new("decimal", "point|comma", "The decimal mark.", o => o.DecimalMark, (o, text) => o with { DecimalMark = text }),
        new("id-column", "COLUMN", "The column of ids, by header or number.", o => o.IdColumn, (o, text) => o with { IdColumn = text }),
        new("x-column", "COLUMN", "The column of x.", o => o.XColumn, (o, text) => o with { XColumn = text }),
        new("y-column", "COLUMN", "The column of y.", o => o.YColumn, (o, text) => o with { YColumn = text }),
        new("lat-column", "COLUMN", "The column of latitudes.", o => o.LatitudeColumn, (o, text) => o with { LatitudeColumn = text }),
        new("lon-column", "COLUMN", "The column of longitudes.", o => o.LongitudeColumn, (o, text) => o with { LongitudeColumn = text }),
        new("from-column", "COLUMN", "The column where each edge starts.", o => o.FromColumn, (o, text) => o with { FromColumn = text }),
        new("to-column", "COLUMN", "The column where each edge ends.", o => o.ToColumn, (o, text) => o with { ToColumn = text }),
        new("weight-columns", "A,B", "The only columns, attributes or matrices to read as weights.", o => o.WeightColumns,
            (o, text) => o with { WeightColumns = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) }),
        new("coordinates", "degrees|plane|EPSG:N", "What x and y are: degrees, plane, or a system such as EPSG:27700.", o => o.Coordinates,
            (o, text) => o with { Coordinates = text }),
        new("unit", "[NAME=]UNIT", "A weight's unit, where the file does not say: km, m, mi, h, min or s.", o => o.Units,
            (o, text) => o with { Units = ParseUnits(text) }) { IsRepeatable = true },
        new("travel", "car|bike|foot", "Which of a map's roads may be used, in which directions and how fast. Default: car.", o => o.Travel,
            (o, text) => o with { Travel = text }),
        new("snap-within", "DISTANCE", "How far a stop may move to join one of the --roads. Default: 500m.", o => o.SnapWithin,
            (o, text) => o with
            {
                SnapWithin = Quantity.TryParse(text, out var limit)
                    ? limit
                    : throw new InputException($"--snap-within needs a distance such as 200m or 2km, not {Cell.Quote(text)}."),
            }),
        new("skip-bad-rows", null, "Go on past rows that cannot be read, and name them in a warning.", o => o.SkipBadRows ? true : null,
            (o, text) => o with { SkipBadRows = ParseFlag(text) }),
    ];

    /// <summary>Whether it may be given several times, which is the same as once with commas between the values.</summary>
    public bool IsRepeatable { get; private init; }

    public static InputException NoSuchUnit(string text) =>
        new($"--unit takes {Words.List(WeightUnits.Select(Quantity.Symbol), "or")}, "
            + $"with NAME= before it for a weight that is not the main one; not {Cell.Quote(text)}.");

    /// <summary>Options from a command line, query string or form. An empty value is no option, but sets a flag.</summary>
    /// <exception cref="InputException">A name is not among <see cref="All"/>.</exception>
    public static ReadSettings Parse(IEnumerable<KeyValuePair<string, string>> pairs)
    {
        var options = new ReadSettings();
        foreach (var (name, value) in pairs)
        {
            var option = Array.Find(All, option => option.Name == name) ?? throw new InputException(
                $"There is no reading option {Cell.Quote(name)}; use {Words.List(All.Select(option => option.Name), "or")}.");
            options = value.Length == 0 && option.Value is not null ? options : option.Set(options, value);
        }
        return options;
    }

    private static bool ParseFlag(string text) => text.ToLowerInvariant() switch
    {
        "" or "true" or "yes" or "1" => true,
        "false" or "no" or "0" => false,
        _ => throw new InputException($"skip-bad-rows must be true or false, not {Cell.Quote(text)}."),
    };

    private static Dictionary<string, Unit> ParseUnits(string text)
    {
        Dictionary<string, Unit> units = [];
        foreach (string entry in text.Split(',', StringSplitOptions.TrimEntries))
        {
            int equals = entry.LastIndexOf('=');
            string symbol = entry[(equals + 1)..].Trim();
            var unit = Array.Find(WeightUnits, unit => Quantity.Symbol(unit).Equals(symbol, StringComparison.OrdinalIgnoreCase));
            unit = unit == Unit.None ? ColumnNames.UnitOf($"({symbol})") : unit;
            if (unit == Unit.None)
                throw NoSuchUnit(entry);
            if (!units.TryAdd(equals < 0 ? Problem.MainWeight : entry[..equals].Trim(), unit))
                throw new InputException($"--unit gives one weight two units: {Cell.Quote(text)}.");
        }
        return units;
    }
}
