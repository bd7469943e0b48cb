using System.CommandLine;
using Coppice.Formats;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Cli.Options;

/// <summary>The options that say how to read a file, where a guess could be wrong.</summary>
internal sealed class InputOptions(CoppiceCommand command)
{
    public const string FileHelp =
        "Points, edges or a matrix: CSV, xlsx, JSON, GeoJSON, TSPLIB, DIMACS or GraphML, plain or gzipped; - for standard input.";

    private readonly Option<string> nodes = command.AddText(
        "--nodes", "FILE", "Points that give an edge list or matrix its coordinates and columns.");
    private readonly Option<string>[] named = Array.ConvertAll(
        ReadOption.All, option => command.AddText($"--{option.Name}", option.Value, option.Help));

    public string? NodesPath(ParseResult parsed) => parsed.GetValue(nodes);

    /// <summary>Those that were given, but <c>--nodes</c>, by their names in the HTTP API.</summary>
    public List<KeyValuePair<string, string>> Pairs(ParseResult parsed)
    {
        List<KeyValuePair<string, string>> pairs = [];
        foreach (var option in named)
        {
            if (parsed.GetValue(option) is { } value)
                pairs.Add(new(option.Name[2..], value));
        }
        return pairs;
    }

    public ReadOptions Read(ParseResult parsed, Terminal terminal) => ReadOptions.Parse(Pairs(parsed)) with
    {
        Nodes = NodesPath(parsed) is { } path ? Files.Read(terminal, path, (stream, name) => InstanceReader.Read(stream, name)) : null,
    };

    public Instance ReadInstance(ParseResult parsed, Terminal terminal, string path) =>
        Files.Read(terminal, path, (stream, name) => InstanceReader.Read(stream, name, Read(parsed, terminal)));
}
