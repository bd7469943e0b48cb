using System.Buffers;
using System.Text.Json;
using Coppice.Formats.Covers;
using Coppice.Formats.Json;
using Coppice.Solvers;

namespace Coppice.Formats.Writing;

/// <summary>The result document.</summary>
internal static class ResultJson
{
    /// <summary>As a file: a line for each figure and each part.</summary>
    public static void Write(Stream stream, Solved solved)
    {
        using var json = new Utf8JsonWriter(stream, JsonWriting.Plain with { Indented = true, NewLine = "\n" });
        var buffer = new ArrayBufferWriter<byte>();
        using var line = new Utf8JsonWriter(buffer, JsonWriting.Plain);
        var lists = new IdLists(line, solved.Instance.NodeIds);
        json.WriteStartObject();
        WriteFigures(json, solved.Result);
        WriteShares(json, solved);
        WriteSkipped(json, solved.Result, solved.Instance);
        WriteSnaps(json, solved.Instance, solved.Result);
        json.WriteStartArray("parts");
        foreach (var part in solved.Result.Parts)
        {
            buffer.ResetWrittenCount();
            buffer.Write("\n    "u8);
            line.Reset();
            WritePart(line, lists, part, solved);
            line.Flush();
            json.WriteRawValue(buffer.WrittenSpan, skipInputValidation: true);
            json.FlushIfFull();
        }
        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    /// <summary>As a value inside other JSON.</summary>
    public static void Write(Utf8JsonWriter json, Result result, Instance instance)
    {
        var solved = new Solved(result, instance, "");
        json.WriteStartObject();
        WriteFigures(json, result);
        WriteShares(json, solved);
        WriteSkipped(json, result, solved.Instance);
        WriteSnaps(json, instance, result);
        json.WriteStartArray("parts");
        var lists = new IdLists(json, solved.Instance.NodeIds);
        foreach (var part in result.Parts)
            WritePart(json, lists, part, solved);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>Every property but <c>skipped</c> and <c>parts</c>.</summary>
    public static void WriteFigures(Utf8JsonWriter json, Result result)
    {
        json.WriteNumber("format", CoverJson.Version);
        json.WriteString("status", result.Status.Name());
        if (result.Reason is not null)
            json.WriteString("reason", result.Reason);
        if (result.Extract is var (number, _))
            json.WriteNumber("part", number);
        json.WriteString("shape", result.Shape.Name());
        json.WriteString("algorithm", result.Algorithm);
        if (result.Depot is not null)
            json.WriteString("depot", result.Depot);
        if (result.Depots.Count > 1)
            json.WriteTexts("depots", result.Depots);
        json.WriteString("objective", result.Objective.Figure());
        json.WriteNumber("count", result.Count);
        json.WriteFinite("maxWeight", result.MaxWeight);
        json.WriteFinite("totalWeight", result.TotalWeight);
        json.WriteFinite("lowerBound", result.LowerBound);
        json.WriteFinite("guarantee", result.Guarantee);
        json.WriteNumber("seconds", Math.Round(result.Seconds, 4));
        if (result.Iterations > 0)
            json.WriteNumber("iterations", result.Iterations);
        json.WriteTexts("warnings", result.Warnings);
    }

    /// <summary>The list of skipped sites, unless there is none.</summary>
    public static void WriteSkipped(Utf8JsonWriter json, Result result, Instance instance)
    {
        if (result.Skipped.Count == 0)
            return;
        json.WriteStartArray("skipped");
        foreach (var (site, reason) in result.Skipped)
        {
            json.WriteStartObject();
            json.WriteString("id", instance.Ids[site]);
            json.WriteString("reason", reason);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>For stops on roads: how far each is from the road that it joined, or from the nearest.</summary>
    private static void WriteSnaps(Utf8JsonWriter json, Instance instance, Result result)
    {
        if (instance.Snapped is not { } stops)
            return;
        json.WriteStartObject("snapDistances");
        var listed = result is { Extract: not null, Parts: [var only] } ? only.Sites.Order() : Enumerable.Range(0, stops.Count);
        foreach (int stop in listed.TakeWhile(stop => stop < stops.Count))
            json.WriteNumber(instance.NodeIds.Utf8(stop), Math.Round(stops.Snaps[stop].Offset, 1));
        json.WriteEndObject();
    }

    /// <summary>Where edges are covered: the travel that serves them and that which passes them, of the whole cover or of a part.</summary>
    public static void WriteShares(Utf8JsonWriter json, Solved solved, Part? part = null)
    {
        if (solved.Streets is not { } streets)
            return;
        var shares = part is null ? streets.Total : streets.SharesOf(part);
        json.WriteStartObject("travel");
        json.WriteString("weight", streets.Weight);
        json.WriteNumber("served", shares.Served);
        json.WriteNumber("passed", shares.Passed);
        json.WriteNumber("servedShare", shares.ServedShare);
        json.WriteEndObject();
    }

    private static void WritePart(Utf8JsonWriter json, IdLists lists, Part part, Solved solved)
    {
        json.WriteStartObject();
        if (part.Depot is { } depot)
            json.WriteString("depot"u8, solved.Instance.NodeIds.Utf8(depot));
        lists.Write(part);
        if (part.EdgeIds.Count > 0)
            json.WriteTexts("edgeIds", part.EdgeIds);
        if (solved.Streets is { } streets)
        {
            json.WriteStartArray("served"u8);
            Array.ForEach(streets.Serves(part), json.WriteBooleanValue);
            json.WriteEndArray();
        }
        WriteShares(json, solved, part);
        LayoutJson.WritePart(json, part, solved);
        WriteValues(json, "weights"u8, part.Weights);
        WriteValues(json, "bounds"u8, part.Bounds);
        json.WriteEndObject();
    }

    private static void WriteValues(Utf8JsonWriter json, ReadOnlySpan<byte> property, IReadOnlyDictionary<string, double> values)
    {
        json.WriteStartObject(property);
        foreach (var (name, value) in values)
            json.WriteFinite(name, value);
        json.WriteEndObject();
    }
}
