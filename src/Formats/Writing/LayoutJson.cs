using System.Runtime.CompilerServices;
using System.Text.Json;
using Coppice.Formats.Maps;
using Coppice.Solvers;
using NetTopologySuite.Geometries;

namespace Coppice.Formats.Writing;

/// <summary>What districts and cables add to the JSON and the GeoJSON.</summary>
internal static class LayoutJson
{
    /// <summary>A part's <c>edgeLoads</c> and its <c>outline</c>, where it has them.</summary>
    public static void WritePart(Utf8JsonWriter json, Part part, Solved solved)
    {
        if (part.EdgeLoads.Count > 0)
        {
            json.WriteStartObject("edgeLoads");
            foreach (var (name, loads) in part.EdgeLoads)
                WriteNumbers(json, name, loads);
            json.WriteEndObject();
        }
        if (solved.Result.Shape == Shape.District)
            WriteOutline(json, solved, part);
    }

    /// <summary>Kept apart, so that other shapes do not load the library of geometries.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteOutline(Utf8JsonWriter json, Solved solved, Part part)
    {
        if (solved.OutlineOf(part) is [_, ..] outline)
            WriteOutline(json, "outline", outline);
    }

    /// <summary>As a GeoJSON geometry.</summary>
    public static void WriteOutline(Utf8JsonWriter json, string property, Polygon[] outline)
    {
        json.WriteStartObject(property);
        json.WriteString("type", outline.Length > 1 ? "MultiPolygon" : "Polygon");
        json.WritePropertyName("coordinates");
        if (outline.Length > 1)
            json.WriteStartArray();
        foreach (var polygon in outline)
        {
            json.WriteStartArray();
            foreach (var ring in Outlines.Rings(polygon))
            {
                json.WriteStartArray();
                Array.ForEach(ring, corner => WriteNumbers(json, property: null, [corner.X, corner.Y]));
                json.WriteEndArray();
            }
            json.WriteEndArray();
        }
        if (outline.Length > 1)
            json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>The properties of a cable's own feature.</summary>
    public static void WriteCable(Utf8JsonWriter json, Cable cable, Solved solved)
    {
        json.WriteStartObject("properties");
        json.WriteString("role", "cable");
        json.WriteNumber("part", solved.NumberOf(cable.Part));
        json.WriteString("from", solved.Instance.Ids[cable.Edge.From]);
        json.WriteString("to", solved.Instance.Ids[cable.Edge.To]);
        json.WriteNumber(solved.Instance.Weights[0], solved.Instance.Weigh(0, cable.Edge.From, cable.Edge.To));
        foreach (var (name, load) in cable.Loads)
            json.WriteNumber(name, load);
        json.WriteString("stroke", Colouring.Palette[solved.Colours[cable.Part]]);
        json.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string? property, IEnumerable<double> numbers)
    {
        if (property is not null)
            json.WritePropertyName(property);
        json.WriteStartArray();
        foreach (double number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }
}
