using Coppice.Formats.Gis;
using Coppice.Formats.Json;
using Coppice.Formats.Networks;
using Coppice.Formats.Reading;
using Coppice.Formats.Roads;
using Coppice.Formats.Tables;
using Coppice.Formats.Tsplib;
using Coppice.Formats.Wind;
using Coppice.Solvers;

namespace Coppice.Formats;

/// <summary>A format that instances are read from.</summary>
/// <param name="Aliases">What <see cref="ReadOptions.Format"/> may call it; also the extensions that suggest it.</param>
/// <param name="Recognises">Whether a file's start can only be this format.</param>
internal sealed record InputFormat(string[] Aliases, Func<InputFormat.Start, bool> Recognises, Func<Input, Instance> Reader)
{
    private static readonly InputFormat Table = new(
        ["table", "points", "edges", "matrix", "csv", "tsv", "xlsx"], _ => false, TableReader.Read);

    private static readonly InputFormat[] All =
    [
        new(["shapefile", "shp"], start => ShapefileReader.Recognises(start.Bytes.Head), ShapefileReader.Read),
        new(["geopackage", "gpkg"], start => GeoPackageReader.Recognises(start.Bytes.Head), GeoPackageReader.Read),
        new(["pbf"], start => OsmPbfReader.Recognises(start.Bytes.Head), OsmPbfReader.Read),
        new(["osm"], start => OsmXmlReader.Recognises(start.Text), OsmXmlReader.Read),
        new(["json", "geojson", "osrm"], start => JsonReader.Recognises(start.Text), JsonReader.Read),
        new(["kml", "kmz"], start => KmlReader.Recognises(start.Text), KmlReader.Read),
        new(["gpx"], start => GpxReader.Recognises(start.Text), GpxReader.Read),
        new(["graphml"], start => GraphMLReader.Recognises(start.Text), GraphMLReader.Read),
        new(["tsplib", "tsp", "atsp", "vrp"], start => TsplibReader.Recognises(start.Text), TsplibReader.Read),
        new(["dimacs", "gr", "co"], start => DimacsReader.Recognises(start.Text), DimacsReader.Read),
        new(["windio", "yaml", "yml"], start => WindIOReader.Recognises(start.Text), WindIOReader.Read),
        Table,
    ];

    /// <summary>The format that the options name, else that the content shows, else that the file's name suggests.</summary>
    public static InputFormat Of(Input input)
    {
        if (input.Options.Format is { } name && input.Options is { IsNodes: false, IsRoads: false })
            return Called(name) ?? throw new InputException($"There is no input format {Cell.Quote(name)}; use {ReadOption.FormatNames}.");
        if (input.IsWorkbook)
            return Table;
        var start = new Start(input.Bytes, input.Head());
        return Array.Find(All, format => format.Recognises(start))
            ?? (TableReader.Recognises(input) ? null : Called(input.Extension))
            ?? Table;
    }

    public Instance Read(Input input)
    {
        var instance = Snapping.Apply(input, VisitFile.Lend(input, Reader(input)));
        input.RefuseUnusedOptions();
        return instance;
    }

    private static InputFormat? Called(string name) =>
        Array.Find(All, format => format.Aliases.Contains(name, StringComparer.OrdinalIgnoreCase));

    /// <summary>How a file begins, as bytes and as text.</summary>
    internal sealed record Start(PeekStream Bytes, string Text);
}
