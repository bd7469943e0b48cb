using System.Text.Json;
using Coppice.Formats.Json;
using Coppice.Solvers;

namespace Coppice.Formats.Covers;

/// <summary>A <see cref="SavedCover"/> from a result document, and back. Keys that it has no use for are passed over.</summary>
internal static class CoverJson
{
    /// <summary>The result document's <c>format</c>.</summary>
    public const int Version = 1;

    /// <param name="refuse">Makes the error from its cause.</param>
    public static SavedCover Read(JsonElement root, Func<string, InputException> refuse)
    {
        if (Get(root, "format") is { ValueKind: JsonValueKind.Number } format && format.GetDouble() > Version)
            throw refuse($"The result has format {format}, and this Coppice reads format {Version}.");
        if (Get(root, "parts") is not { ValueKind: JsonValueKind.Array } parts)
            throw refuse("This is not a result: it has no list of 'parts'.");
        return new SavedCover(
            [.. parts.EnumerateArray().Select((part, index) => ReadPart(part, cause => refuse($"Part {index + 1} {cause}.")))])
        {
            Count = Get(root, "count") is { ValueKind: JsonValueKind.Number } count && count.TryGetInt32(out int number)
                ? number
                : null,
            TotalWeight = Get(root, "totalWeight") is { ValueKind: JsonValueKind.Number } total ? total.GetDouble() : null,
            LowerBound = Get(root, "lowerBound") is { ValueKind: JsonValueKind.Number } bound ? bound.GetDouble() : null,
            Status = JsonNames.StatusOf(Text(root, "status")),
            Job = Text(root, "job"),
        };
    }

    /// <summary>Writes each part's depot, sites and edges, which is all that a search starts from.</summary>
    public static void Write(Utf8JsonWriter json, SavedCover cover)
    {
        json.WriteStartObject();
        if (cover.Job is not null)
            json.WriteString("job", cover.Job);
        json.WriteStartArray("parts");
        foreach (var part in cover.Parts)
        {
            json.WriteStartObject();
            if (part.Depot is not null)
                json.WriteString("depot", part.Depot);
            json.WriteTexts("sites", part.Sites);
            json.WriteStartArray("edges");
            foreach (var (from, to) in part.Edges)
            {
                json.WriteStartArray();
                json.WriteStringValue(from);
                json.WriteStringValue(to);
                json.WriteEndArray();
            }
            json.WriteEndArray();
            if (part.EdgeIds is not null)
                json.WriteTexts("edgeIds", part.EdgeIds);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static string? Text(JsonElement element, string name) =>
        Get(element, name) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    private static JsonElement Get(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : default;

    private static SavedPart ReadPart(JsonElement part, Func<string, InputException> refuse)
    {
        var sites = Get(part, "sites") is { ValueKind: JsonValueKind.Array } list ? list : throw refuse("has no list of 'sites'");
        var edges = Get(part, "edges");
        if (edges.ValueKind is not (JsonValueKind.Array or JsonValueKind.Undefined))
            throw refuse("has 'edges' that are not a list");
        return new SavedPart(
            [.. sites.EnumerateArray().Select(Id)],
            edges.ValueKind == JsonValueKind.Array ? [.. edges.EnumerateArray().Select(Ends)] : [])
        {
            Depot = Get(part, "depot") is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } depot ? Id(depot) : null,
            EdgeIds = Get(part, "edgeIds") switch
            {
                { ValueKind: JsonValueKind.Array } ids => [.. ids.EnumerateArray().Select(Id)],
                { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } => null,
                _ => throw refuse("has 'edgeIds' that are not a list"),
            },
            Weights = Get(part, "weights") is { ValueKind: JsonValueKind.Object } weights ? Numbers(weights) : null,
        };

        string Id(JsonElement id) => id.ValueKind is JsonValueKind.String or JsonValueKind.Number
            ? id.ToString()
            : throw refuse("has an id that is neither text nor a number");

        (string, string) Ends(JsonElement edge) => edge.ValueKind == JsonValueKind.Array && edge.GetArrayLength() == 2
            ? (Id(edge[0]), Id(edge[1]))
            : throw refuse("has an edge that is not a pair of ids");

        Dictionary<string, double> Numbers(JsonElement values)
        {
            Dictionary<string, double> numbers = [];
            foreach (var value in values.EnumerateObject())
                numbers[value.Name] = value.Value.ValueKind == JsonValueKind.Number
                    ? value.Value.GetDouble()
                    : throw refuse("has a weight that is not a number");
            return numbers;
        }
    }
}
