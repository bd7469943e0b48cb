using System.Text.Json;
using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Formats.Writing;
using Coppice.Solvers;
using Coppice.Solvers.Graphs;

namespace Coppice.Formats.Pictures;

/// <summary>The map and load chart for a page: a script, a stylesheet, and the data that the script draws.</summary>
internal static class Drawing
{
    /// <summary>Coordinates are written as whole numbers up to this, which is finer than any zoom needs.</summary>
    private const double Steps = 1 << 24;

    private static readonly string[] Scripts = ["words.js", "scene.js", "paint.js", "tiles.js", "gestures.js", "map.js", "loads.js", "cover.js"];

    /// <summary>
    /// Defines <c>Coppice.cover</c>, which cover.js describes. It has no dependencies and makes no request but for tiles.
    /// </summary>
    public static string Script => field ??= $"(() => {{\n'use strict';\n{string.Concat(Scripts.Select(Asset))}}})();\n";

    public static string Style => field ??= Asset("cover.css");

    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Drawing).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>Writes JSON that is safe inside a script element.</summary>
    /// <param name="result">Null to draw the sites alone.</param>
    /// <param name="withSites">False for an update to a page that has the sites already, which is most of the bytes.</param>
    public static void Write(Stream stream, Result? result, Instance instance, bool withSites = true) =>
        Write(stream, new Solved(result ?? new Result(), instance, ""), withSites);

    public static void Write(Stream stream, Solved solved, bool withSites)
    {
        using var json = new Utf8JsonWriter(stream);
        var (result, map) = (solved.Result, Projection.Of(solved.Instance));
        json.WriteStartObject();

        // A page that began with no result has only the junctions, and streets are sites of their own.
        if ((withSites || solved.Streets is not null) && map is not null)
            WriteSites(json, solved, map);
        json.WriteString("shape", result.Shape.Name());
        json.WriteNumber("first", solved.NumberOf(0));
        if (solved.Streets is not null)
            json.WriteBoolean("coversEdges", true);
        WriteList(json, "depots", solved.Depots, json.WriteNumberValue);
        WriteList(json, "skipped", result.Skipped, skipped =>
        {
            json.WriteStartObject();
            json.WriteNumber("site", skipped.Site);
            json.WriteString("reason", skipped.Reason);
            json.WriteEndObject();
        });
        json.WriteFinite("leastHeaviest", result.MinimisesMaxWeight ? result.LowerBound : null);
        WriteList(json, "palette", Colouring.Palette, json.WriteStringValue);
        WriteList(json, "weights", solved.Weights, json.WriteStringValue);
        WriteList(json, "units", solved.Weights.Select(solved.UnitOf), json.WriteStringValue);
        var bends = new Renumbering();
        WriteList(json, "parts", result.Parts.Zip(solved.Colours), entry =>
        {
            var (part, colour) = entry;
            json.WriteStartObject();
            json.WriteNumber("colour", colour);
            json.WriteNumber("count", part.Sites.Length);
            if (solved.HasSeveralDepots)
                json.WriteString("depot", solved.Instance.NodeIds.Utf8(solved.DepotOf(part)));
            WriteList(json, "loads", solved.Weights, name => json.WriteNumberValue(part.Weights[name]));
            WriteList(json, "bounds", solved.Weights, name => json.WriteNumberValue(part.Bounds.GetValueOrDefault(name, -1)));
            if (map is not null)
            {
                WriteList(json, "sites", part.Sites, json.WriteNumberValue);
                WriteLines(json, "lines", solved.OwnLines(part), map, bends);
                if (solved.Streets is not null)
                    WriteLines(json, "passed", solved.PassedLines(part), map, bends);
                WriteOutline(json, solved, part, map);
            }
            json.WriteEndObject();
        });
        if (map is not null)
            WriteBends(json, map, bends);
        json.WriteEndObject();
    }

    private static void WriteSites(Utf8JsonWriter json, Solved solved, Projection map)
    {
        var (instance, extent, focus) = (solved.Instance, map.Extent, map.FocusOn(solved.Result));
        json.WriteStartObject("sites");
        json.WriteBoolean("geographic", map.IsGeographic);
        json.WriteBoolean("turned", map.IsTurned);
        if (Tracks.CreditOf(instance) is { } credit)
            json.WriteString("credit", credit);
        WriteList(json, "origin", [extent.Left, extent.Top, StepOf(map)], (double value) => json.WriteNumberValue(value));
        WriteList(json, "focus", [focus.Left, focus.Top, focus.Right, focus.Bottom], (double value) => json.WriteNumberValue(value));
        WritePlaces(json, map, Enumerable.Range(0, instance.SiteCount));
        WriteList(json, "ids", Enumerable.Range(0, instance.SiteCount), site => json.WriteStringValue(instance.NodeIds.Utf8(site)));
        var bends = new Renumbering();
        var area = instance.Snapped is null ? extent : focus.Grown(Math.Max(focus.Width, focus.Height));
        WriteLines(json, "roads", Backdrop.Of(instance, map, area), map, bends);
        WriteBends(json, map, bends);
        WriteCorners(json, "borders", Backdrop.Borders(instance, map, focus), map);
        json.WriteEndObject();
    }

    /// <summary>Stops that stand in one place may still be joined by a road that leaves it, so a step is never zero.</summary>
    private static double StepOf(Projection map) => (Math.Max(map.Extent.Width, map.Extent.Height) is > 0 and double size ? size : 1) / Steps;

    private static void WritePlaces(Utf8JsonWriter json, Projection map, IEnumerable<int> points)
    {
        double step = StepOf(map);
        WriteList(json, "x", points, point => json.WriteNumberValue((long)Math.Round((map.At(point).X - map.Extent.Left) / step)));
        WriteList(json, "y", points, point => json.WriteNumberValue((long)Math.Round((map.At(point).Y - map.Extent.Top) / step)));
    }

    /// <summary>A point of a line is a site's position; or, bitwise negated, a position among the bends that are written after the lines.</summary>
    private static void WriteLines(Utf8JsonWriter json, string name, IEnumerable<List<int>> lines, Projection map, Renumbering bends) =>
        WriteList(json, name, lines, line =>
            WriteList(json, null, line, point => json.WriteNumberValue(point < map.X.Length ? point : ~bends.Of(point))));

    private static void WriteOutline(Utf8JsonWriter json, Solved solved, Part part, Projection map)
    {
        if (solved.OutlineOf(part) is [_, ..] outline)
            WriteCorners(json, "outline", outline.SelectMany(Outlines.Rings)
                .Select(ring => ring.Select(corner => map.At((corner.X, corner.Y)))), map);
    }

    /// <summary>Each line as x and y in turn, in the same steps as the sites.</summary>
    private static void WriteCorners(Utf8JsonWriter json, string name, IEnumerable<IEnumerable<(double X, double Y)>> lines, Projection map) =>
        WriteList(json, name, lines, line => WriteList(json, null, line, corner =>
        {
            json.WriteNumberValue((long)Math.Round((corner.X - map.Extent.Left) / StepOf(map)));
            json.WriteNumberValue((long)Math.Round((corner.Y - map.Extent.Top) / StepOf(map)));
        }));

    private static void WriteBends(Utf8JsonWriter json, Projection map, Renumbering bends)
    {
        json.WriteStartObject("bends");
        WritePlaces(json, map, Enumerable.Range(0, bends.Count).Select(bends.NodeAt));
        json.WriteEndObject();
    }

    private static void WriteList<T>(Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
            json.FlushIfFull();
        }
        json.WriteEndArray();
    }
}
