using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats;

/// <summary>Settles what a reader would otherwise infer. A column is given by its header, or by its number from 1.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// <c>points</c>, <c>edges</c> or <c>matrix</c> for a table of that kind; <c>table</c>, <c>json</c>, <c>geojson</c>,
    /// <c>kml</c>, <c>gpx</c>, <c>shapefile</c>, <c>geopackage</c>, <c>osm</c>, <c>pbf</c>, <c>windio</c>, <c>tsplib</c>, <c>dimacs</c> or
    /// <c>graphml</c>; <c>nodes</c> for a file to be given as <see cref="Nodes"/>, which may then be a table with no coordinates; or
    /// <c>roads</c> to take a map file's lines and not its points.
    /// </summary>
    public string? Format { get => Settings.Format; init => Settings = Settings with { Format = value }; }

    /// <summary>The name or code page number of the text encoding. A byte-order mark overrides it.</summary>
    public string? Encoding { get => Settings.Encoding; init => Settings = Settings with { Encoding = value }; }

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get => Settings.Sheet; init => Settings = Settings with { Sheet = value }; }

    /// <summary>What separates a table's cells: one character, <c>tab</c> or <c>space</c>.</summary>
    public string? Delimiter { get => Settings.Delimiter; init => Settings = Settings with { Delimiter = value }; }

    /// <summary>A table's decimal mark: <c>point</c> or <c>comma</c>.</summary>
    public string? DecimalMark { get => Settings.DecimalMark; init => Settings = Settings with { DecimalMark = value }; }

    /// <summary>The column, or GeoJSON property, that holds the sites' ids.</summary>
    public string? IdColumn { get => Settings.IdColumn; init => Settings = Settings with { IdColumn = value }; }

    /// <summary>The column of x coordinates in the plane.</summary>
    public string? XColumn { get => Settings.XColumn; init => Settings = Settings with { XColumn = value }; }

    /// <summary>The column of y coordinates in the plane.</summary>
    public string? YColumn { get => Settings.YColumn; init => Settings = Settings with { YColumn = value }; }

    /// <summary>The column of latitudes, in degrees.</summary>
    public string? LatitudeColumn { get => Settings.LatitudeColumn; init => Settings = Settings with { LatitudeColumn = value }; }

    /// <summary>The column of longitudes, in degrees.</summary>
    public string? LongitudeColumn { get => Settings.LongitudeColumn; init => Settings = Settings with { LongitudeColumn = value }; }

    /// <summary>The column of an edge list where each edge starts.</summary>
    public string? FromColumn { get => Settings.FromColumn; init => Settings = Settings with { FromColumn = value }; }

    /// <summary>The column of an edge list where each edge ends.</summary>
    public string? ToColumn { get => Settings.ToColumn; init => Settings = Settings with { ToColumn = value }; }

    /// <summary>The only columns of an edge list, attributes of GraphML edges or JSON matrices to read as weights.</summary>
    public IReadOnlyList<string>? WeightColumns { get => Settings.WeightColumns; init => Settings = Settings with { WeightColumns = value }; }

    /// <summary>
    /// Sites with the same ids, which lend their columns, and their coordinates if they have any, to a network or matrix.
    /// Weights stay as they are.
    /// </summary>
    public Instance? Nodes { get => Settings.Nodes; init => Settings = Settings with { Nodes = value }; }

    /// <summary>
    /// OpenStreetMap data, lines or a network with coordinates, on which the file's points are placed as stops. One instance of roads
    /// may serve any number of files.
    /// </summary>
    public Instance? Roads { get => Settings.Roads; init => Settings = Settings with { Roads = value }; }

    /// <summary>Who travels on a map's roads: <c>car</c>, <c>bike</c> or <c>foot</c>. By default a car, or whom the roads were read for.</summary>
    public string? Travel { get => Settings.Travel; init => Settings = Settings with { Travel = value }; }

    /// <summary>How far a stop may move to join one of the <see cref="Roads"/>; by default 500 metres.</summary>
    public Quantity? SnapWithin { get => Settings.SnapWithin; init => Settings = Settings with { SnapWithin = value }; }

    /// <summary>A GeoPackage's table, a KML folder, or a file in a zip archive.</summary>
    public string? Layer { get => Settings.Layer; init => Settings = Settings with { Layer = value }; }

    /// <summary>What x and y are: <c>degrees</c>, <c>plane</c>, or a coordinate system such as <c>EPSG:27700</c>.</summary>
    public string? Coordinates { get => Settings.Coordinates; init => Settings = Settings with { Coordinates = value }; }

    /// <summary>Units of distance or time, by the name of a weight; <see cref="Problem.MainWeight"/> for the main one.</summary>
    public IReadOnlyDictionary<string, Unit>? Units { get => Settings.Units; init => Settings = Settings with { Units = value }; }

    /// <summary>Whether to go on past rows or features that cannot be read. A warning names them.</summary>
    public bool SkipBadRows { get => Settings.SkipBadRows; init => Settings = Settings with { SkipBadRows = value }; }

    /// <summary>For a file that is to be another's <see cref="Nodes"/>.</summary>
    internal static ReadOptions ForNodes { get; } = new() { Format = ReadSettings.NodesFormat };

    /// <summary>A table of some of the nodes, which lends them its columns.</summary>
    internal Instance? Visit { get => Settings.Visit; init => Settings = Settings with { Visit = value }; }

    internal ReadSettings Settings { get; private init; } = new();

    /// <summary>Options from a command line, query string or form.</summary>
    /// <exception cref="InputException">A name is not among <see cref="ReadOption.All"/>.</exception>
    internal static ReadOptions Parse(IEnumerable<KeyValuePair<string, string>> pairs) => new() { Settings = ReadOption.Parse(pairs) };
}
