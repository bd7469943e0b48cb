using System.Text.Json;
using System.Xml.Linq;
using Coppice.Formats.Storage;
using NetTopologySuite.Geometries;

namespace Coppice.Formats.Tests.Writing;

public class LayoutOutputTests
{
    private static readonly Instance Row = Read("id,latitude,longitude,power\nsub,55,8,0\na,55,8.01,8\nb,55,8.02,12\nc,55.01,8.02,5");

    private static readonly Problem Cables = new()
    {
        NoCrossing = true,
        Depot = "sub",
        Capacities = new Dictionary<string, Quantity> { ["power"] = 30 },
    };

    [Fact]
    public void Every_table_and_map_gives_each_cables_load_after_storage_too()
    {
        var result = ResultBlob.Read(ResultBlob.Write(Solve(Row, Cables)));
        var features = JsonElement.Parse(Write(result, Row, "geojson")).GetProperty("features").EnumerateArray();

        Assert.Contains("\"edgeLoads\":{\"sites\":[3,2,1],\"power\":[25,17,5]}", Write(result, Row, "json"), StringComparison.Ordinal);
        Assert.Equal(
            ["\uFEFFid,part,parent,load_sites,load_power", "sub,depot,,,", "a,1,sub,3,25", "b,1,a,2,17", "c,1,b,1,5"],
            Write(result, Row, "csv").Split("\r\n", StringSplitOptions.RemoveEmptyEntries).Select(line => string.Join(',', line.Split(',')[..5])));
        Assert.Equal(["sub a 25", "a b 17", "b c 5"], features.Skip(1).Select(feature => feature.GetProperty("properties"))
            .Select(cable => $"{cable.GetProperty("from")} {cable.GetProperty("to")} {cable.GetProperty("load_power")}"));
        Assert.Equal(["25", "17", "5"], XDocument.Parse(Write(result, Row, "kml")).Descendants()
            .Where(element => element.Attribute("name")?.Value == "load_power").Select(element => element.Value.Trim()));
    }

    [Theory]
    [InlineData("scattered", 6), InlineData("grid", 6), InlineData("line", 3), InlineData("date line", 4), InlineData("one site", 1)]
    public void Outlines_are_valid_hold_their_own_sites_and_do_not_overlap(string kind, int parts)
    {
        var random = new Random(1);
        (double Latitude, double Longitude)[] places = [.. Enumerable.Range(0, kind == "one site" ? 1 : 144).Select(site => kind switch
        {
            "grid" => (60 + site / 12 * 0.001, 25 + site % 12 * 0.002),
            "line" => (60 + site * 0.001, 25 + site * 0.003),
            "date line" => (random.NextDouble() - 17, Math.IEEERemainder(179.5 + random.NextDouble(), 360)),
            _ => (60 + random.NextDouble() / 50, 25 + random.NextDouble() / 50),
        })];
        var instance = Instance.FromCoordinates(places);
        var result = Solve(instance, new Problem { Shape = Shape.District, Parts = parts, Iterations = 300 });
        var geometries = JsonElement.Parse(Write(result, instance, "geojson")).GetProperty("features").EnumerateArray()
            .Select(feature => feature.GetProperty("geometry")).ToList();
        var outlines = geometries.ConvertAll(Polygons);

        Assert.Equal(parts, outlines.Count);
        foreach (var (part, outline) in result.Parts.Zip(outlines))
        {
            Assert.True(outline.IsValid && outline.Cast<Polygon>().All(polygon => polygon.Shell.IsCCW && polygon.EnvelopeInternal.Width < 2));
            Assert.InRange(outline.Count, 1, kind == "date line" ? 3 : 1);
            Assert.All(part.Sites, site => Assert.True(outline.Contains(new Point(places[site].Longitude, places[site].Latitude))));
            Assert.All(outlines.Where(other => !ReferenceEquals(other, outline)), other => Assert.Equal(0, outline.Intersection(other).Area));
        }
        Assert.Equal(geometries.Select(geometry => geometry.GetRawText()), JsonElement.Parse(Write(result, instance, "json"))
            .GetProperty("parts").EnumerateArray().Select(part => part.GetProperty("outline").GetRawText()));
        Assert.Equal(outlines.Sum(outline => outline.Count), Write(result, instance, "kml").Split("<Polygon>").Length - 1);
        Assert.Equal(outlines.Sum(outline => outline.Count), Write(result, instance, "svg").Split("class=\"outline\"").Length - 1);
    }

    [Fact]
    public void Every_format_takes_districts_of_sites_that_stand_in_one_place()
    {
        var instance = Instance.FromCoordinates([(50, 4), (50, 4), (50, 4)]);
        var result = Solve(instance, new Problem { Shape = Shape.District, Bounds = new Dictionary<string, Quantity> { ["sites"] = 2 } });

        Assert.All(ResultWriter.Formats, format => Assert.NotEmpty(Write(result, instance, format)));
        Assert.Equal(2, Write(result, instance, "json").Split("\"outline\"").Length);
    }

    private static MultiPolygon Polygons(JsonElement geometry)
    {
        var coordinates = geometry.GetProperty("coordinates");
        var polygons = geometry.GetProperty("type").GetString() == "Polygon" ? [coordinates] : coordinates.EnumerateArray().ToArray();
        static LinearRing Ring(JsonElement ring) =>
            new([.. ring.EnumerateArray().Select(at => new Coordinate(at[0].GetDouble(), at[1].GetDouble()))]);
        return new([.. polygons.Select(rings => new Polygon(Ring(rings[0]), [.. rings.EnumerateArray().Skip(1).Select(Ring)]))]);
    }
}
