using System.Text.Json;
using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Json;

/// <summary>The features of GeoJSON or Esri JSON, which differ mostly in their keys. Their properties become the sites' columns.</summary>
internal sealed class JsonFeatures(Input input)
{
    private static readonly FeatureIds GeoJsonIds = new([], "each feature's id, else its position from 1");
    private static readonly FeatureIds EsriIds = new(["id", "name", "objectid", "fid"], "positions from 1");

    private readonly FeatureSites sites = new(input) { IfSwapped = "GeoJSON puts longitude first." };

    /// <summary>What the first geometry to name a coordinate system named.</summary>
    private JsonFields? ownSystem;
    private bool isEsri;

    public void ReadFeature(ref JsonCursor json)
    {
        int line = json.Line;
        string? id = null;
        if (json.Token != JsonTokenType.StartObject)
        {
            json.Skip();
            sites.Geometry.Fault = "is not an object";
        }
        else
        {
            while (json.NextProperty(out string key))
            {
                isEsri |= key == "attributes" && sites.Count == 0;
                if (key == "id" && json.Token is JsonTokenType.String or JsonTokenType.Number)
                    id = json.Text;
                else if (key is "properties" or "attributes" && json.Token == JsonTokenType.StartObject)
                    JsonRecords.ReadProperties(ref json, sites.Properties);
                else if (key == "geometry")
                    ReadGeometry(ref json);
                else
                    json.Skip();
            }
        }
        sites.EndFeature(line, id);
    }

    /// <summary>Reads a document that is a geometry and nothing else.</summary>
    public void ReadBareGeometry(ref JsonCursor json)
    {
        int line = json.Line;
        ReadGeometry(ref json);
        sites.EndFeature(line);
    }

    /// <param name="system">The collection's <c>crs</c> or <c>spatialReference</c>.</param>
    public Instance Build(JsonFields? system)
    {
        input.Note("Format", isEsri ? "Esri JSON" : "GeoJSON");
        return sites.Build(SystemOf(system ?? ownSystem) ?? (isEsri ? null : CoordinateSystem.Degrees), isEsri ? EsriIds : GeoJsonIds);
    }

    private static CoordinateSystem? SystemOf(JsonFields? fields) =>
        (fields?.Number("latestWkid") ?? fields?.Number("wkid") ?? fields?.Number("properties.code")) is > 0 and < 1e7 and var code
            ? CoordinateSystem.OfCode((int)code)
            : (fields?["properties.name"] ?? fields?["wkt"] ?? fields?[""]) is { } name ? CoordinateSystem.Parse(name) : null;

    private void ReadGeometry(ref JsonCursor json)
    {
        if (json.Token != JsonTokenType.StartObject)
        {
            json.Skip();
            return;
        }
        var geometry = sites.Geometry;
        int firstPiece = geometry.PieceCount;
        string? type = null;
        double x = double.NaN, y = double.NaN;
        while (json.NextProperty(out string key))
        {
            if (key is "coordinates" or "points" or "paths" or "rings" && json.Token == JsonTokenType.StartArray)
            {
                ReadPositions(ref json, beginsPiece: true);
                type = key == "coordinates" ? type : key;
            }
            else if (key == "geometries" && json.Token == JsonTokenType.StartArray)
            {
                while (json.NextItem())
                    ReadGeometry(ref json);
            }
            else if (key is "spatialReference" or "crs" && ownSystem is null)
                ownSystem = new JsonFields(ref json);
            else if (key == "type" && json.Token == JsonTokenType.String)
                type = json.Text;
            else if (!(key == "x" && json.TryNumber(out x)) && !(key == "y" && json.TryNumber(out y)))
                json.Skip();
        }

        if (type is "LineString" or "MultiLineString" or "paths")
            geometry.SetKind(firstPiece, PieceKind.Line);
        else if (type is "Polygon" or "MultiPolygon" or "rings")
            geometry.SetKind(firstPiece, PieceKind.Ring);
        else if (geometry.PieceCount == firstPiece && !(double.IsNaN(x) && double.IsNaN(y)))
            geometry.AddPoint(x, y);
        else if (geometry.PieceCount > firstPiece && type is not ("Point" or "MultiPoint" or "points" or "GeometryCollection"))
            geometry.Fault ??= type is null ? "has a geometry with no type" : $"is a {Cell.Quote(type)}, which is no type of geometry";
    }

    /// <summary>Reads a position, or lists of them to any depth. Each innermost list is a piece. A third coordinate plays no part.</summary>
    /// <param name="beginsPiece">Whether a position found here is the first of its list.</param>
    private void ReadPositions(ref JsonCursor json, bool beginsPiece)
    {
        double x = double.NaN, y = double.NaN;
        bool isPosition = false;
        for (int index = 0; json.NextItem(); index++)
        {
            if (json.Token == JsonTokenType.StartArray && !isPosition)
            {
                ReadPositions(ref json, beginsPiece: index == 0);
                continue;
            }
            isPosition = true;
            if (index < 2 && json.TryNumber(out double value))
                (x, y) = index == 0 ? (value, y) : (x, value);
            json.Skip();
        }
        if (!isPosition)
            return;
        if (beginsPiece || sites.Geometry.PieceCount == 0)
            sites.Geometry.Begin(PieceKind.Points);
        sites.Geometry.Add(x, y);
    }
}
