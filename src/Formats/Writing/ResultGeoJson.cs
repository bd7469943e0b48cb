using System.Text.Json;
using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Writing;

/// <summary>RFC 7946, a feature for each part. Its properties are flat, so that a GIS shows them as columns.</summary>
internal static class ResultGeoJson
{
    public static void Write(Stream stream, Solved solved)
    {
        using var json = new Utf8JsonWriter(stream, JsonWriting.Plain);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteStartObject("coppice");
        ResultJson.WriteFigures(json, solved.Result);
        json.WriteEndObject();
        json.WriteStartArray("features");
        foreach (var (index, part) in solved.Result.Parts.Index())
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WriteNumber("id", index + 1);
            WriteProperties(json, solved, index);
            WriteGeometry(json, part, solved.Result.Shape, solved.Instance.Layout!);
            json.WriteEndObject();
            json.FlushIfFull();
        }
        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    private static void WriteProperties(Utf8JsonWriter json, Solved solved, int index)
    {
        var part = solved.Result.Parts[index];
        json.WriteStartObject("properties");
        json.WriteNumber("part", index + 1);
        json.WriteNumber(Problem.Sites, part.Sites.Length);
        foreach (var (name, load) in part.Weights.Where(weight => weight.Key != Problem.Sites))
            json.WriteNumber(name is "part" or "stroke" or "ids" ? $"{name}_load" : name, load);
        foreach (var (name, bound) in part.Bounds)
            json.WriteFinite($"{name}_bound", bound);
        json.WriteString("stroke", Colouring.Palette[solved.Colours[index]]);
        json.WriteStartArray("ids");
        foreach (int site in part.Sites)
            json.WriteStringValue(solved.Instance.NodeIds.Utf8(site));
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteGeometry(Utf8JsonWriter json, Part part, Shape shape, Layout layout)
    {
        json.WriteStartObject("geometry");
        json.WriteString("type", part.Edges.IsEmpty ? "Point" : "MultiLineString");
        json.WritePropertyName("coordinates");
        if (part.Edges.IsEmpty)
            WritePosition(json, Position(part.Sites[0]));
        else
        {
            json.WriteStartArray();
            foreach (var line in Lines.Of(part, shape))
                WriteLine(json, line.ConvertAll(Position));
            json.WriteEndArray();
        }
        json.WriteEndObject();

        (double X, double Y) Position(int site) => (Math.IEEERemainder(layout.X[site], 360), layout.Y[site]);
    }

    /// <summary>A line that crosses the date line is cut there, as the RFC asks; a GIS would draw it the long way round.</summary>
    private static void WriteLine(Utf8JsonWriter json, List<(double X, double Y)> line)
    {
        json.WriteStartArray();
        WritePosition(json, line[0]);
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            if (Math.Abs(to.X - from.X) > 180)
            {
                double edge = Math.CopySign(180, from.X), across = to.X + 2 * edge - from.X;
                double latitude = across == 0 ? from.Y : from.Y + (to.Y - from.Y) * (edge - from.X) / across;
                WritePosition(json, (edge, latitude));
                json.WriteEndArray();
                json.WriteStartArray();
                WritePosition(json, (-edge, latitude));
            }
            WritePosition(json, to);
        }
        json.WriteEndArray();
    }

    private static void WritePosition(Utf8JsonWriter json, (double X, double Y) position)
    {
        json.WriteStartArray();
        json.WriteNumberValue(Math.Round(position.X, 9));
        json.WriteNumberValue(Math.Round(position.Y, 9));
        json.WriteEndArray();
    }
}
