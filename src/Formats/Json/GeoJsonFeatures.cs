using System.Globalization;
using System.Text.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>The point features of a GeoJSON collection. Their properties become the sites' columns.</summary>
internal sealed class GeoJsonFeatures(Input input)
{
    private readonly GrowableArray<double> longitudes = new(), latitudes = new();
    private readonly GrowableArray<int> lines = new();
    private readonly TextColumn.Builder ids = new();
    private readonly SiteProperties properties = new(input);

    /// <summary>Reads a position up to its closing bracket. A third coordinate, the height, plays no part.</summary>
    public static (double X, double Y)? ReadPosition(ref JsonCursor json)
    {
        if (json.Token != JsonTokenType.StartArray)
        {
            json.Skip();
            return null;
        }
        double x = double.NaN, y = double.NaN;
        for (int axis = 0; json.NextItem(); axis++, json.Skip())
        {
            if (axis < 2 && json.TryNumber(out double value))
                (x, y) = axis == 0 ? (value, y) : (x, value);
        }
        return Cell.IsCoordinate(x) && Cell.IsCoordinate(y) ? (x, y) : null;
    }

    public void ReadFeature(ref JsonCursor json)
    {
        int line = json.Line, number = lines.Count + 1;
        if (json.Token != JsonTokenType.StartObject)
            throw json.Error($"Feature {number} is not an object.");
        string? id = null, type = null;
        (double X, double Y)? position = null;
        while (json.NextProperty(out string key))
        {
            if (key == "id" && json.Token is JsonTokenType.String or JsonTokenType.Number)
                id = json.Text;
            else if (key == "properties" && json.Token == JsonTokenType.StartObject)
                JsonRecords.ReadProperties(ref json, properties);
            else if (key == "geometry" && json.Token == JsonTokenType.StartObject)
                (type, position) = ReadGeometry(ref json);
            else
                json.Skip();
        }
        if (type != "Point")
            throw input.Error(
                line, $"Feature {number} {(type is null ? "has no geometry" : $"is a {Cell.Quote(type)}")}; every feature must be a Point.");
        var (x, y) = position ?? throw input.Error(line, $"Feature {number} needs a longitude and a latitude, both finite numbers.");
        longitudes.Add(x);
        latitudes.Add(y);
        lines.Add(line);
        ids.Add(string.IsNullOrEmpty(id) ? number.ToString(CultureInfo.InvariantCulture) : id);
        properties.EndSite(line);
    }

    public PointInstance Build()
    {
        if (lines.Count == 0)
            throw input.Error("The collection has no features.");
        for (int site = 0; site < lines.Count; site++)
        {
            if (!Globe.Holds(longitudes[site], latitudes[site]))
                throw input.Error(lines[site],
                    $"Feature {site + 1}: {Globe.Fault(longitudes[site], latitudes[site], "GeoJSON puts longitude first.")}");
        }
        var columns = properties.Build();
        var names = input.Use(o => o with { IdColumn = null }).IdColumn is not { } wanted ? ids.Build()
            : Array.Find(columns, column => column.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))?.Values
            ?? throw input.Error($"No feature has the property {Cell.Quote(wanted)}, which --id-column names.");
        if (names.IndexOf("") is >= 0 and int blank)
            throw input.Error(lines[blank], $"Feature {blank + 1} has a blank id.");
        input.RequireDistinct(names, site => lines[site]);
        input.Note("Format", "GeoJSON points");
        input.Note("Ids", input.Options.IdColumn ?? "each feature's id, else its position from 1");
        return new PointInstance(names, Metric.Sphere, longitudes.ToArray(), latitudes.ToArray()) { Warnings = input.Warnings, SiteColumns = columns };
    }

    private static (string? Type, (double, double)? Position) ReadGeometry(ref JsonCursor json)
    {
        (string? Type, (double, double)? Position) geometry = default;
        while (json.NextProperty(out string key))
        {
            if (key == "coordinates")
                geometry.Position = ReadPosition(ref json);
            else if (key == "type" && json.Token == JsonTokenType.String)
                geometry.Type = json.Text;
            else
                json.Skip();
        }
        return geometry;
    }
}
