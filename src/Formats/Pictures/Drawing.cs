using System.Text.Json;
using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Formats.Writing;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Pictures;

/// <summary>The map and load chart for a page: a script, a stylesheet, and the data that the script draws.</summary>
internal static class Drawing
{
    /// <summary>A network with more edges than this shows only those of its cover.</summary>
    public const int MostRoads = 200_000;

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
        if (withSites && map is not null)
            WriteSites(json, solved.Instance, map);
        json.WriteString("shape", result.Shape.Name());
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
                WriteList(json, "lines", Lines.Of(part, result.Shape), line => WriteList(json, null, line, json.WriteNumberValue));
            }
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    /// <summary>Each edge of a network once, unless they are too many to draw.</summary>
    public static IEnumerable<Edge> Roads(Instance instance)
    {
        if (instance is not NetworkInstance { Graph: { EdgeCount: <= MostRoads } graph })
            yield break;
        for (int site = 0; site < instance.SiteCount; site++)
        {
            foreach (int end in graph.EndsOf(site).ToArray().Where(end => end > site))
                yield return new Edge(site, end);
        }
    }

    private static void WriteSites(Utf8JsonWriter json, Instance instance, Projection map)
    {
        var (extent, focus) = (map.Extent, map.Focus);
        double step = Math.Max(extent.Width, extent.Height) / Steps;
        json.WriteStartObject("sites");
        json.WriteBoolean("geographic", map.IsGeographic);
        json.WriteBoolean("turned", map.IsTurned);
        WriteList(json, "origin", [extent.Left, extent.Top, step], (double value) => json.WriteNumberValue(value));
        WriteList(json, "focus", [focus.Left, focus.Top, focus.Right, focus.Bottom], (double value) => json.WriteNumberValue(value));
        WriteList(json, "x", map.X, x => json.WriteNumberValue(step > 0 ? (int)Math.Round((x - extent.Left) / step) : 0));
        WriteList(json, "y", map.Y, y => json.WriteNumberValue(step > 0 ? (int)Math.Round((y - extent.Top) / step) : 0));
        WriteList(json, "ids", Enumerable.Range(0, instance.SiteCount), site => json.WriteStringValue(instance.NodeIds.Utf8(site)));
        WriteList(json, "roads", Roads(instance), road =>
        {
            json.WriteNumberValue(road.From);
            json.WriteNumberValue(road.To);
        });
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
