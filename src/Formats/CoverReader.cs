using System.Text.Json;
using Coppice.Formats.Covers;
using Coppice.Formats.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats;

/// <summary>Reads a saved cover, for <see cref="Verifier"/> or <see cref="Problem.Start"/>.</summary>
public static class CoverReader
{
    /// <summary>Reads a result's JSON, or its CSV, which may have been edited and saved again as CSV or xlsx.</summary>
    /// <param name="fileName">What errors call the stream.</param>
    /// <param name="problem">Its shape and depots say how a table's rows are joined.</param>
    /// <param name="instance">
    /// If given, the problem that it states counts, depots are found by name, and ids that a spreadsheet stripped of leading zeros get them back.
    /// </param>
    /// <exception cref="InputException">The content is not a result.</exception>
    public static SavedCover Read(Stream stream, string fileName, Problem problem, Instance? instance = null)
    {
        var input = new Input(stream, fileName, new ReadSettings());
        if (input.IsWorkbook || !JsonReader.Recognises(input.Head()))
            return new CoverCsv(input, problem, instance).Read();
        try
        {
            using var document = JsonDocument.Parse(input.Text);
            return CoverJson.Read(document.RootElement, input.Error);
        }
        catch (JsonException error)
        {
            throw JsonCursor.Broken(input, error);
        }
        catch (InvalidOperationException)
        {
            throw input.Error("A string holds an escape that is not valid Unicode.");
        }
    }
}
