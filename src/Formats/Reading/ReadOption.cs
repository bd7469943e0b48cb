using Coppice.Solvers;

namespace Coppice.Formats.Reading;

/// <summary>One of <see cref="ReadSettings"/> as text, under the name that the command line, the HTTP API and the dashboard use.</summary>
/// <param name="Value">What the help calls its value.</param>
internal sealed record ReadOption(
    string Name, string Value, string Help, Func<ReadSettings, object?> Get, Func<ReadSettings, string, ReadSettings> Set)
{
    public const string FormatNames = "points, edges, matrix, table, json, geojson, tsplib, dimacs or graphml";

    public static ReadOption[] All { get; } =
    [
        new("input-format", "NAME", $"One of {FormatNames}.", o => o.Format, (o, text) => o with { Format = text }),
        new("encoding", "NAME", "The text encoding, such as windows-1251.", o => o.Encoding, (o, text) => o with { Encoding = text }),
        new("sheet", "NAME", "The workbook's sheet, by name or number.", o => o.Sheet, (o, text) => o with { Sheet = text }),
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
    ];

    /// <summary>Options from a command line, query string or form. An empty value is no option.</summary>
    /// <exception cref="InputException">A name is not among <see cref="All"/>.</exception>
    public static ReadSettings Parse(IEnumerable<KeyValuePair<string, string>> pairs)
    {
        var options = new ReadSettings();
        foreach (var (name, value) in pairs)
        {
            var option = Array.Find(All, option => option.Name == name) ?? throw new InputException(
                $"There is no reading option {Cell.Quote(name)}; use {Words.List(All.Select(option => option.Name), "or")}.");
            options = value.Length == 0 ? options : option.Set(options, value);
        }
        return options;
    }
}
