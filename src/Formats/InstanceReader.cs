using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats;

/// <summary>
/// Reads instances from tables, workbooks, JSON, GeoJSON, KML, GPX, shapefiles, GeoPackages, OpenStreetMap, windIO, TSPLIB, DIMACS and
/// GraphML, plain, gzipped or zipped.
/// </summary>
public static class InstanceReader
{
    /// <summary>Reads the file at a path.</summary>
    /// <exception cref="InputException">The file is broken, ambiguous or too large.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static Instance Read(string path, ReadOptions? options = null)
    {
        using var stream = File.OpenRead(path);
        return Read(stream, path, options);
    }

    /// <summary>Reads a stream, which need not seek and is left open. The content decides the format.</summary>
    /// <remarks>A shapefile's other files are looked for beside a <see cref="FileStream"/>. Any other stream must be a zip of them all.</remarks>
    /// <param name="fileName">What errors call the stream. No file is opened by this name.</param>
    /// <exception cref="InputException">The content is broken, ambiguous or too large.</exception>
    public static Instance Read(Stream stream, string fileName, ReadOptions? options = null) =>
        Inspect(stream, fileName, options).Instance;

    /// <summary>The instance, and what was decided about the file on the way: its format, encoding, columns and so on.</summary>
    internal static (Instance Instance, IReadOnlyList<(string Label, string Text)> Notes) Inspect(
        Stream stream, string fileName, ReadOptions? options = null)
    {
        try
        {
            var input = new Input(stream, fileName, options?.Settings ?? new ReadSettings());
            return (InputFormat.Of(input).Read(input), input.Notes);
        }
        catch (OutOfMemoryException error)
        {
            // A file within every limit may still not fit a small container. All that was read is garbage by now.
            throw new InputException($"{Words.OneLine(fileName)}: Reading the file takes more memory than this process may use.", error);
        }
    }
}
