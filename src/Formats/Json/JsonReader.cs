using System.Text.Json;
using System.Text.RegularExpressions;
using Coppice.Formats.Reading;
using Coppice.Formats.Tables;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>
/// Reads every kind of JSON in one pass, since keys may come in any order: each key goes to the class that knows it, and at
/// the end the kind is told by what was found.
/// </summary>
internal sealed partial class JsonReader(Input input)
{
    private readonly JsonMatrices matrices = new(input);
    private readonly Waypoints waypoints = new(input);
    private readonly VroomProblem vroom = new(input);

    /// <summary>What the top of the document says about itself: a status, an error, a coordinate system.</summary>
    private readonly Dictionary<string, JsonFields> remarks = [];
    private JsonFeatures? features;
    private OverpassElements? elements;
    private JsonRecords? sites;
    private RouteCells? cells;

    /// <summary>The router that the document's keys give away.</summary>
    private string? router;

    public static bool Recognises(string head) =>
        head is ['{' or '[', ..] && head.AsSpan(1).TrimStart() is [] or ['"' or '{' or '[' or '}' or ']' or '/', ..];

    public static Instance Read(Input input)
    {
        try
        {
            var reader = new JsonReader(input);
            reader.ReadDocument();
            return reader.Build();
        }
        catch (JsonException error)
        {
            throw JsonCursor.Broken(input, error);
        }
    }

    /// <summary>The type that the document, or its first item, begins by stating.</summary>
    [GeneratedRegex("""^\[?\s*\{\s*"type"\s*:\s*"(Feature|MultiPoint|GeometryCollection)"\s*,""")]
    private static partial Regex FirstType();

    [GeneratedRegex("""^\[\s*\{[^\]]{0,400}?"(originIndex|destinationIndex)"\s*:""")]
    private static partial Regex GoogleRoutes();

    private void ReadDocument()
    {
        string head = input.Head(), type = FirstType().Match(head).Groups[1].Value;
        var json = new JsonCursor(input, manyValues: type == "Feature");
        json.Read();
        bool isList = json.Token == JsonTokenType.StartArray;
        if (type == "Feature")
        {
            // Features without their collection: in a list, or one after another.
            features = new JsonFeatures(input);
            for (bool more = !isList || json.NextItem(); more; more = json.NextItem())
                features.ReadFeature(ref json);
        }
        else if (type.Length > 0 && !isList)
            (features = new JsonFeatures(input)).ReadBareGeometry(ref json);
        else if (json.Token == JsonTokenType.StartObject)
        {
            while (json.NextProperty(out string key))
                ReadProperty(ref json, key);
        }
        else if (isList && json.NextItem())
        {
            if (json.Token == JsonTokenType.StartArray)
                matrices.ReadRows(ref json, "distance", group: null, certain: true);
            else if (GoogleRoutes().IsMatch(head))
                Cells("Google Routes").ReadGoogleRoutes(ref json);
            else
                sites = new JsonRecords(ref json, input);
        }
        if (json.Read())
            throw json.Error("The JSON is broken: more follows the list.");
    }

    private void ReadProperty(ref JsonCursor json, string key)
    {
        bool isList = json.Token == JsonTokenType.StartArray;
        switch (key)
        {
            case "code" or "message" or "status" or "error_message" or "remark" or "exceededTransferLimit" when json.IsScalar:
            case "crs" or "spatialReference" or "error":
                remarks[key] = new JsonFields(ref json);
                break;
            case "features" when isList:
                features ??= new JsonFeatures(input);
                while (json.NextItem())
                    features.ReadFeature(ref json);
                break;
            case "elements" when isList:
                while (json.NextItem())
                {
                    if (json.Token == JsonTokenType.StartObject)
                        (elements ??= new OverpassElements(input)).ReadElement(ref json);
                    json.Skip();
                }
                break;
            case "sites" when json.Token != JsonTokenType.Null:
                if (!isList || sites is not null)
                    throw json.Error("'sites' must be one list of ids.");
                sites = json.NextItem() ? new JsonRecords(ref json, input) : null;
                break;
            case "vehicles" or "jobs" or "shipments":
                vroom.Read(ref json, key);
                break;
            case "sources" or "origin_addresses" or "originAddresses" when isList:
                waypoints.ReadOrigins(ref json);
                break;
            case "destinations" or "targets" or "destination_addresses" or "destinationAddresses" when isList:
                waypoints.ReadDestinations(ref json);
                break;
            case "rows" when isList:
                ReadRows(ref json);
                break;
            case "sources_to_targets" when isList:
                Cells("Valhalla").ReadValhalla(ref json);
                break;
            default:
                router = key == "sources_to_targets" ? "Valhalla" : router;
                matrices.Search(ref json, key);
                break;
        }
    }

    private void ReadRows(ref JsonCursor json)
    {
        if (!json.NextItem())
            return;
        if (json.Token == JsonTokenType.StartArray)
            matrices.ReadRows(ref json, "rows", group: null, certain: false);
        else if (new RouteCells(input) is var rows && rows.ReadGoogleRows(ref json))
            (cells, router) = (rows, "Google Distance Matrix");
    }

    private RouteCells Cells(string source)
    {
        router = source;
        return cells = new RouteCells(input);
    }

    private string? Remark(string key, string path = "") => remarks.GetValueOrDefault(key)?[path];

    private Instance Build()
    {
        if (Remark("remark") is { } remark && elements is not null)
            input.Warnings.Add($"The answer may be incomplete; Overpass remarks {Cell.Quote(remark)}.");
        if (Remark("exceededTransferLimit") == "true" || matrices.Hints.GetValueOrDefault("exceededTransferLimit") == "true")
            input.Warnings.Add("The server sent only some of its features: the file says exceededTransferLimit.");
        if (features is not null)
            return features.Build(remarks.GetValueOrDefault("crs") ?? remarks.GetValueOrDefault("spatialReference"));
        if (Remark("code") is { } code and not "Ok" && Remark("message") is { } message)
            throw input.Error($"This is OSRM's error {Cell.Quote(code)}: {Cell.Quote(message)}.");
        if (cells is not null || matrices.Any)
            return Matrix();
        if (elements is not null)
            return elements.Build();
        if (vroom.HasLocations)
            return vroom.Points();
        if (sites is { Columns.Length: > 1 })
            return TableReader.Read(new Table(input, sites), new Planner(input));
        if ((Remark("error", "message") ?? Remark("error") ?? Remark("error_message") ?? Remark("remark")) is { Length: > 0 } error)
            throw input.Error($"This is a server's error: {Cell.Quote(error)}.");
        return matrices.Pairs.Build() ?? throw input.Error(
            "The JSON has no square matrix, GeoJSON features or list of sites; "
            + """the plainest form is {"matrices": {"distance": [[0, 5], [5, 0]]}}.""");
    }

    private MatrixInstance Matrix()
    {
        router ??= vroom.HasVehicles ? "VROOM"
            : Remark("code") == "Ok" ? "OSRM"
            : matrices.Hints.GetValueOrDefault("service") == "matrix" ? "openrouteservice"
            : matrices.Hints.ContainsKey("took") ? "GraphHopper"
            : null;
        input.Note("Format", router is null ? "JSON matrices" : $"matrices from {router}");
        var (size, weights, values) = cells?.Build(DistanceUnit()) ?? matrices.Build(DistanceUnit(), bareIsDuration: vroom.HasVehicles);
        if (router is "GraphHopper" or "openrouteservice")
            weights = Array.ConvertAll(weights, weight => weight with { HasHourlySpeed = true });
        waypoints.RequireSame(size);
        var layout = vroom.DescribeRows(size) ?? waypoints.Layout(size);
        var (ids, columns) = Sites(size);
        // A router's empty triangle is a one-way street, and so is the one null between two sites.
        return Assemble.Matrix(
            input, ids, weights, values, SiteProperties.LayoutOf(columns) ?? layout, columns, mayBeTriangular: router is null && size > 2);
    }

    /// <summary>None where no router is known, since then nothing is known of durations either.</summary>
    private Unit DistanceUnit() => (router, matrices.Hints.GetValueOrDefault("units")) switch
    {
        (null, _) => Unit.None,
        ("Valhalla" or "openrouteservice", "miles" or "mi") => Unit.Miles,
        ("Valhalla", _) or ("openrouteservice", "km") => Unit.Kilometres,
        _ => Unit.Metres,
    };

    private (TextColumn Ids, SiteColumn[] Columns) Sites(int size)
    {
        if (sites is null)
        {
            if (cells is null || waypoints.Addresses(size) is not { } addresses)
                return (TextColumn.Numbered(size), []);
            bool identify = input.WhyNotIds(addresses, _ => 1) is null;
            if (!identify)
                input.Warnings.Add("Sites are numbered from 1, because an address is blank or repeated.");
            return (identify ? addresses : TextColumn.Numbered(size), [new SiteColumn("name", addresses)]);
        }
        if (sites.Count != size)
            throw input.Error(
                sites.LineOf(0), $"'sites' has {Words.Count(sites.Count, "id")}, but the matrices have {Words.Count(size, "row")}.");
        var ids = (Column("id") ?? Column("name"))?.Values ?? TextColumn.Numbered(size);
        if (ids.IndexOf("") is >= 0 and int blank)
            throw input.Error(sites.LineOf(blank), $"Site {blank + 1} has a blank id.");
        input.RequireDistinct(ids, site => sites.LineOf(site));
        return (ids, sites.Columns);

        SiteColumn? Column(string name) => Array.Find(sites.Columns, column => ColumnNames.Key(column.Name) == name);
    }
}
