using System.CommandLine;
using Coppice.Solvers;

namespace Coppice.Cli.Options;

/// <summary>Where a result goes.</summary>
/// <param name="Printed">The format for standard output, if one was asked for.</param>
/// <param name="Saved">Files, each with the format of its extension.</param>
internal sealed record Outputs(string? Printed, IReadOnlyList<(string Path, string Format)> Saved);

/// <summary>The options that say where a result goes.</summary>
internal sealed class OutputOptions(CoppiceCommand command, string formats)
{
    private readonly Option<string[]> files = command.AddRepeatable(
        "--out", "FILE", $"Write the result by extension: {formats}. Repeatable.");
    private readonly Option<bool> json = command.AddFlag("--json", "Print the result as JSON, and nothing else.");
    private readonly Option<string> format = command.AddText("--format", "NAME", "Print the result in this format, and nothing else.");

    /// <summary>Whether <c>--out</c> or <c>--format</c> is given, which can only be about a result.</summary>
    public bool NamesFormat(ParseResult parsed) => parsed.GetValue(format) is not null || parsed.GetValue(files) is { Length: > 0 };

    /// <summary>Checks everything that can be checked before there is a result.</summary>
    /// <param name="known">The formats to choose from; <c>--json</c> means the first.</param>
    /// <param name="inputs">Files that must not be replaced.</param>
    public Outputs Read(ParseResult parsed, IReadOnlyList<string> known, params string[] inputs)
    {
        string? printed = parsed.GetValue(format)?.ToLowerInvariant();
        if (printed is not null && parsed.GetValue(json))
            throw new InputException("Give --json or --format, not both.");
        if (printed is not null && !known.Contains(printed))
            throw new InputException($"There is no output format '{printed}' here; use {Words.List(known, "or")}.");
        List<(string, string)> saved = [];
        foreach (string path in parsed.GetValue(files) ?? [])
        {
            // The longest, so that plan.stops.geojson is not taken for plain GeoJSON.
            if (known.Where(name => path.EndsWith($".{name}", StringComparison.OrdinalIgnoreCase)).MaxBy(name => name.Length) is not { } extension)
                throw new InputException(
                    $"{path}: --out takes its format from the extension, which must be {Words.List(known.Select(name => $".{name}"), "or")}.");
            Files.CheckWritable(path, inputs);
            saved.Add((path, extension));
        }
        return new Outputs(parsed.GetValue(json) ? known[0] : printed, saved);
    }
}
