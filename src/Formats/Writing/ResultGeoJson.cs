using System.Text.Json;
using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Solvers;

namespace Coppice.Formats.Writing;

/// <summary>RFC 7946, a feature for each part, cable and skipped site. Their properties are flat, so that a GIS shows them as columns.</summary>
internal static class ResultGeoJson
{
    public static void Write(Stream stream, Solved solved) => Write(stream, solved, withStops: false);

    /// <summary>With a point for each depot and stop as well; or, where edges are covered, a line for each street that is served or passed.</summary>
    public static void WriteWithStops(Stream stream, Solved solved) => Write(stream, solved, withStops: true);

    private static void Write(Stream stream, Solved solved, bool withStops)
    {
        var stops = new MapStops(solved);
        using var json = new Utf8JsonWriter(stream, JsonWriting.Plain);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        if (Tracks.CreditOf(solved.Instance) is { } credit)
            json.WriteString("attribution", credit);
        json.WriteStartObject("coppice");
        ResultJson.WriteFigures(json, solved.Result);
        ResultJson.WriteShares(json, solved);
        json.WriteEndObject();
        json.WriteStartArray("features");
        foreach (var (index, part) in solved.Result.Parts.Index())
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WriteNumber("id", index + 1);
            WriteProperties(json, solved, index);
            if (solved.OutlineOf(part) is [_, ..] outline)
                LayoutJson.WriteOutline(json, "geometry", outline);
            else
                WriteGeometry(json, part, stops);
            json.WriteEndObject();
            json.FlushIfFull();
        }
        int written = solved.Result.Count;
        foreach (var cable in Cable.Of(solved.Result))
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WriteNumber("id", ++written);
            LayoutJson.WriteCable(json, cable, solved);
            WriteGeometry(json, new Part([cable.Edge.To], (Edge[])[cable.Edge]), stops);
            json.WriteEndObject();
            json.FlushIfFull();
        }
        var parts = Enumerable.Range(0, withStops ? solved.Result.Count : 0);
        foreach (int part in solved.Streets is null ? [] : parts)
            WriteStreets(json, solved, stops, part, ref written);
        var served = withStops ? stops.Depots.Concat(solved.Streets is null ? parts.SelectMany(stops.Of) : []) : [];
        foreach (var (index, stop) in served.Concat(stops.Skipped).Index())
            WriteStop(json, stops, stop, number: written + index + 1);
        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    private static void WriteProperties(Utf8JsonWriter json, Solved solved, int index)
    {
        var part = solved.Result.Parts[index];
        json.WriteStartObject("properties");
        json.WriteNumber("part", solved.NumberOf(index));
        if (solved.DepotOf(part) is >= 0 and int depot)
            json.WriteString("depot", solved.Instance.NodeIds.Utf8(depot));
        json.WriteNumber(Problem.Sites, part.Sites.Length);
        foreach (var (name, load) in part.Weights.Where(weight => weight.Key != Problem.Sites))
            json.WriteNumber(name is "part" or "stroke" or "ids" or "depot" ? $"{name}_load" : name, load);
        foreach (var (name, bound) in part.Bounds)
            json.WriteFinite($"{name}_bound", bound);
        if (solved.Streets is { } streets)
        {
            json.WriteNumber($"{streets.Weight}_served", streets.SharesOf(part).Served);
            json.WriteNumber($"{streets.Weight}_passed", streets.SharesOf(part).Passed);
            json.WriteTexts("passed_ids", [.. part.EdgeIds.Where((_, edge) => !streets.Serves(part)[edge])]);
        }
        json.WriteString("stroke", Colouring.Palette[solved.Colours[index]]);
        json.WriteStartArray("ids");
        foreach (int site in part.Sites)
            json.WriteStringValue(solved.Instance.NodeIds.Utf8(site));
        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>A feature for each edge of a part, in the order and direction travelled, with the input's columns.</summary>
    /// <param name="number">The id of the last feature so far.</param>
    private static void WriteStreets(Utf8JsonWriter json, Solved solved, MapStops stops, int index, ref int number)
    {
        var part = solved.Result.Parts[index];
        foreach (var (edge, street) in solved.Streets!.StreetsOf(part).Index())
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WriteNumber("id", ++number);
            json.WriteStartObject("properties");
            json.WriteString("id", part.EdgeIds[edge]);
            json.WriteString("role", ServedStreets.Role(solved.Streets.Serves(part)[edge]));
            json.WriteNumber("part", solved.NumberOf(index));
            if (solved.Result.Shape.IsRoute())
                json.WriteNumber("order", edge + 1);
            json.WriteString("stroke", stops.Colour(index));
            foreach (var column in stops.Columns.Where(column => column.Name != "stroke"))
                json.WriteString(column.Name, column.Values.Utf8(street));
            json.WriteEndObject();
            WriteGeometry(json, new Part([street], (Edge[])[part.Edges[edge]]) { EdgeIds = [part.EdgeIds[edge]] }, stops);
            json.WriteEndObject();
            json.FlushIfFull();
        }
    }

    /// <param name="number">The feature's id, which follows those of the parts.</param>
    private static void WriteStop(Utf8JsonWriter json, MapStops stops, Stop stop, int number)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteNumber("id", number);
        json.WriteStartObject("properties");
        json.WriteString("id", stops.Id(stop.Site));
        json.WriteString("role", stop.Role);
        if (stop.Part is { } part)
        {
            json.WriteNumber("part", part);
            json.WriteString("marker-color", stops.Colour(stops.IndexOf(part)));
        }
        if (stop.Order is { } order)
            json.WriteNumber("order", order);
        if (stop.Reason is not null)
            json.WriteString("reason", stop.Reason);
        foreach (var column in stops.Columns)
            json.WriteString(column.Name, column.Values.Utf8(stop.Site));
        json.WriteEndObject();
        json.WriteStartObject("geometry");
        json.WriteString("type", "Point");
        json.WritePropertyName("coordinates");
        WritePosition(json, stops.Position(stop.Site));
        json.WriteEndObject();
        json.WriteEndObject();
        json.FlushIfFull();
    }

    private static void WriteGeometry(Utf8JsonWriter json, Part part, MapStops stops)
    {
        json.WriteStartObject("geometry");
        json.WriteString("type", part.Edges.IsEmpty ? "Point" : "MultiLineString");
        json.WritePropertyName("coordinates");
        if (part.Edges.IsEmpty)
            WritePosition(json, stops.Position(part.Sites[0]));
        else
        {
            json.WriteStartArray();
            foreach (var line in stops.LinesOf(part))
                WriteLine(json, line.ConvertAll(stops.OnLine));
            json.WriteEndArray();
        }
        json.WriteEndObject();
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
