using System.Text.Json;
using Coppice.Formats.Reading;
using Coppice.Formats.Tables;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>
/// Reads GeoJSON, records, and matrices from Coppice, OSRM, VROOM and others, in one pass: keys may come in any order.
/// </summary>
internal sealed class JsonReader(Input input)
{
    private readonly JsonMatrices matrices = new(input);
    private readonly Dictionary<string, string> scalars = [];
    private readonly Dictionary<string, List<(double X, double Y)?>> waypoints = [];
    private GeoJsonFeatures? features;
    private JsonRecords? sites;
    private bool hasVehicles;

    public static bool Recognises(string head) =>
        head is ['{' or '[', ..] && head.AsSpan(1).TrimStart() is [] or ['"' or '{' or '[' or '}' or ']' or '/', ..];

    public static Instance Read(Input input)
    {
        try
        {
            return new JsonReader(input).Read();
        }
        catch (JsonException error)
        {
            throw JsonCursor.Broken(input, error);
        }
    }

    private Instance Read()
    {
        var json = new JsonCursor(input);
        json.Read();
        if (json.Token == JsonTokenType.StartObject)
        {
            while (json.NextProperty(out string key))
                ReadProperty(ref json, key);
        }
        else if (json.Token == JsonTokenType.StartArray && json.NextItem())
        {
            if (json.Token == JsonTokenType.StartArray)
                matrices.ReadRows(ref json, "distance", group: null, certain: true);
            else
                sites = new JsonRecords(ref json, input);
        }
        json.Read();

        if (features is not null)
            return features.Build();
        if (scalars.TryGetValue("code", out string? code) && scalars.TryGetValue("message", out string? message) && code != "Ok")
            throw input.Error($"This is OSRM's error {Cell.Quote(code)}: {Cell.Quote(message)}.");
        if (matrices.Any)
            return Matrix();
        return sites is { Columns.Length: > 1 } ? TableReader.Read(new Table(input, sites), new Planner(input)) : throw input.Error(
            "The JSON has no square matrix, GeoJSON features or list of sites; "
            + """the plainest form is {"matrices": {"distance": [[0, 5], [5, 0]]}}.""");
    }

    private void ReadProperty(ref JsonCursor json, string key)
    {
        bool isList = json.Token == JsonTokenType.StartArray;
        hasVehicles |= key == "vehicles";
        switch (key)
        {
            case "code" or "message" when json.IsScalar:
                scalars[key] = json.Text;
                break;
            case "features" when isList:
                features ??= new GeoJsonFeatures(input);
                while (json.NextItem())
                    features.ReadFeature(ref json);
                break;
            case "sites" when json.Token != JsonTokenType.Null:
                if (!isList || sites is not null)
                    throw json.Error("'sites' must be one list of ids.");
                sites = json.NextItem() ? new JsonRecords(ref json, input) : null;
                break;
            case "sources" or "destinations" when isList:
                waypoints[key] = ReadWaypoints(ref json);
                break;
            default:
                matrices.Search(ref json, key);
                break;
        }
    }

    private static List<(double X, double Y)?> ReadWaypoints(ref JsonCursor json)
    {
        List<(double X, double Y)?> places = [];
        while (json.NextItem())
        {
            (double X, double Y)? place = null;
            if (json.Token != JsonTokenType.StartObject)
                json.Skip();
            else
            {
                while (json.NextProperty(out string key))
                    place = GeoJsonFeatures.ReadPosition(ref json) is var position && key == "location" ? position : place;
            }
            if (places.Count <= InstanceLimits.MatrixSites)
                places.Add(place);
        }
        return places;
    }

    private MatrixInstance Matrix()
    {
        bool routed = hasVehicles || scalars.GetValueOrDefault("code") == "Ok";
        input.Note("Format", hasVehicles ? "VROOM problem's matrices" : routed ? "OSRM table" : "JSON matrices");
        var (size, weights, cells) = matrices.Build(secondsAndMetres: routed, bareIsDuration: hasVehicles);
        if (sites is null)
            return Assemble.Matrix(input, TextColumn.Numbered(size), weights, cells, Waypoints(size));

        if (sites.Count != size)
            throw input.Error(
                sites.LineOf(0), $"'sites' has {Words.Count(sites.Count, "id")}, but the matrices have {Words.Count(size, "row")}.");
        var ids = (Column("id") ?? Column("name"))?.Values ?? TextColumn.Numbered(size);
        if (ids.IndexOf("") is >= 0 and int blank)
            throw input.Error(sites.LineOf(blank), $"Site {blank + 1} has a blank id.");
        input.RequireDistinct(ids, site => sites.LineOf(site));
        return Assemble.Matrix(input, ids, weights, cells, SiteProperties.LayoutOf(sites.Columns) ?? Waypoints(size), sites.Columns);

        SiteColumn? Column(string name) => Array.Find(sites.Columns, column => ColumnNames.Key(column.Name) == name);
    }

    private Layout? Waypoints(int size)
    {
        if (!waypoints.TryGetValue("sources", out var places) || places.Count != size)
            return null;
        if (waypoints.TryGetValue("destinations", out var others) && !places.SequenceEqual(others))
            throw input.Error("The table's sources and destinations are different places; ask for a table between all of the sites.");
        return places.TrueForAll(place => place is var (x, y) && Globe.Holds(x, y))
            ? new Layout([.. places.Select(place => place!.Value.X)], [.. places.Select(place => place!.Value.Y)], IsGeographic: true)
            : null;
    }
}
