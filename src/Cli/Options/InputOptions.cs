using System.CommandLine;
using Coppice.Formats;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Cli.Options;

/// <summary>The options that say how to read a file, where a guess could be wrong.</summary>
internal sealed class InputOptions(CoppiceCommand command)
{
    public const string FileHelp =
        "Points, edges or a matrix: CSV, xlsx, JSON, GeoJSON, KML, GPX, shapefile, GeoPackage, OpenStreetMap, windIO, TSPLIB, DIMACS or GraphML; "
        + "plain, gzipped or zipped; - for standard input.";

    private readonly Option<string> nodes = command.AddText(
        "--nodes", "FILE", "Sites that give an edge list or matrix their columns, and coordinates if they have any.");
    private readonly Option<string> roads = command.AddText(
        "--roads", "FILE", "Travel between the points on these roads: OpenStreetMap (.osm.pbf, .osm), or lines in any map format.");
    private readonly Option[] named = Array.ConvertAll(ReadOption.All, Option (option) =>
        option.Value is null ? command.AddFlag($"--{option.Name}", option.Help)
        : option.IsRepeatable ? command.AddRepeatable($"--{option.Name}", option.Value, $"{option.Help} Repeatable.")
        : command.AddText($"--{option.Name}", option.Value, option.Help));

    public string? NodesPath(ParseResult parsed) => parsed.GetValue(nodes);

    public string? RoadsPath(ParseResult parsed) => parsed.GetValue(roads);

    /// <summary>How the file of <c>--roads</c> is read. Of the options, only <c>--travel</c> is about it.</summary>
    public List<KeyValuePair<string, string>> RoadsPairs(ParseResult parsed) =>
        [new("input-format", ReadSettings.RoadsFormat), .. Pairs(parsed).Where(pair => pair.Key == "travel")];

    /// <summary>Those that were given, but the ones that name files, by their names in the HTTP API.</summary>
    public List<KeyValuePair<string, string>> Pairs(ParseResult parsed)
    {
        List<KeyValuePair<string, string>> pairs = [];
        foreach (var option in named)
        {
            string? value = option switch
            {
                Option<bool> flag => parsed.GetValue(flag) ? "true" : null,
                Option<string[]> repeatable => parsed.GetValue(repeatable) is [_, ..] values ? string.Join(',', values) : null,
                _ => parsed.GetValue((Option<string>)option),
            };
            if (value is not null)
                pairs.Add(new(option.Name[2..], value));
        }
        return pairs;
    }

    public ReadOptions Read(ParseResult parsed, Terminal terminal) => ReadOptions.Parse(Pairs(parsed)) with
    {
        Nodes = NodesPath(parsed) is { } path
            ? Files.Read(terminal, path, (stream, name) => InstanceReader.Read(stream, name, ReadOptions.ForNodes))
            : null,
        Roads = RoadsPath(parsed) is { } map
            ? Files.Read(terminal, map, (stream, name) => InstanceReader.Read(stream, name, ReadOptions.Parse(RoadsPairs(parsed))))
            : null,
    };

    /// <param name="visit">The table of <c>--visit</c>, whose columns the instance gets.</param>
    public Instance ReadInstance(ParseResult parsed, Terminal terminal, string path, Instance? visit)
    {
        var options = Read(parsed, terminal) with { Visit = visit };
        return Files.Read(terminal, path, (stream, name) => InstanceReader.Read(stream, name, options));
    }
}
