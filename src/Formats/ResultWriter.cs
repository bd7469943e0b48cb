using Coppice.Formats.Writing;
using Coppice.Solvers;
using Coppice.Solvers.Problems;

namespace Coppice.Formats;

/// <summary>Writes results as JSON, CSV, xlsx, GeoJSON, GPX, KML, KMZ, SVG, an HTML report or a short text.</summary>
public static class ResultWriter
{
    /// <summary>The formats' names, which are also their file extensions.</summary>
    public static IReadOnlyList<string> Formats { get; } = [.. OutputFormat.All.Select(format => format.Name)];

    /// <summary>The media type of a format, for an HTTP response.</summary>
    /// <exception cref="InputException">There is no such format.</exception>
    public static string ContentType(string format) => OutputFormat.Named(format).ContentType;

    /// <summary>Writes a result to a stream, which is left open.</summary>
    /// <param name="instance">The instance that was solved.</param>
    /// <param name="format">One of <see cref="Formats"/>.</param>
    /// <param name="title">What a picture or report calls the instance.</param>
    /// <exception cref="InputException">The format is unknown or cannot hold this result. Nothing has been written.</exception>
    public static void Write(Stream stream, Result result, Instance instance, string format = "json", string? title = null)
    {
        var output = OutputFormat.Named(format);
        instance = Degrees.AsSolved(instance, result);
        output.Check(instance);
        output.Write(stream, new Solved(result, instance, title ?? "Cover"));
    }
}
