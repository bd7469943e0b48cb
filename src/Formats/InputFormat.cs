using Coppice.Formats.Json;
using Coppice.Formats.Networks;
using Coppice.Formats.Reading;
using Coppice.Formats.Tables;
using Coppice.Formats.Tsplib;
using Coppice.Solvers;

namespace Coppice.Formats;

/// <summary>A format that instances are read from.</summary>
/// <param name="Aliases">What <see cref="ReadOptions.Format"/> may call it; also the extensions that suggest it.</param>
/// <param name="Recognises">Whether a file's first characters can only be this format.</param>
internal sealed record InputFormat(string[] Aliases, Func<string, bool> Recognises, Func<Input, Instance> Reader)
{
    private static readonly InputFormat Table = new(
        ["table", "points", "edges", "matrix", "csv", "tsv", "xlsx"], _ => false, TableReader.Read);

    private static readonly InputFormat[] All =
    [
        new(["json", "geojson", "osrm"], JsonReader.Recognises, JsonReader.Read),
        new(["graphml"], GraphMLReader.Recognises, GraphMLReader.Read),
        new(["tsplib", "tsp", "atsp", "vrp"], TsplibReader.Recognises, TsplibReader.Read),
        new(["dimacs", "gr", "co"], DimacsReader.Recognises, DimacsReader.Read),
        Table,
    ];

    /// <summary>The format that the options name, else that the content shows, else that the file's name suggests.</summary>
    public static InputFormat Of(Input input)
    {
        if (input.Options.Format is { } name)
            return Called(name) ?? throw new InputException($"There is no input format {Cell.Quote(name)}; use {ReadOption.FormatNames}.");
        if (input.IsWorkbook)
            return Table;
        string head = input.Head();
        return Array.Find(All, format => format.Recognises(head))
            ?? (TableReader.Recognises(input) ? null : Called(input.Extension))
            ?? Table;
    }

    public Instance Read(Input input)
    {
        var instance = Reader(input);
        input.RefuseUnusedOptions();
        return instance;
    }

    private static InputFormat? Called(string name) =>
        Array.Find(All, format => format.Aliases.Contains(name, StringComparer.OrdinalIgnoreCase));
}
