using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Coppice.Formats.Storage;
using static Coppice.Formats.Tests.Roads.Maps;

namespace Coppice.Formats.Tests.Roads;

public class RoadOutputTests
{
    private static readonly Instance Bent = Stops("yard=0,0 a=2,1.1 b=4,3", Osm("0,0 2,0 2,3 5,3 highway=primary maxspeed=50"));

    private static readonly Problem Timed = From("yard", Shape.Tour) with
    {
        Weight = "duration",
        Service = new Dictionary<string, Service> { ["duration"] = Service.Of(new Quantity(30, Unit.Minutes)) },
    };

    [Fact]
    public void A_line_follows_the_bends_of_its_road_in_travel_order()
    {
        var result = Solve(Bent, From("yard", Shape.Path));
        string[] expected = ["0,0", "0.002,0", "0.002,0.0011", "0.002,0.003", "0.004,0.003"];
        var line = JsonElement.Parse(Write(result, Bent, "geojson")).GetProperty("features")[0].GetProperty("geometry").GetProperty("coordinates")[0];
        Assert.Equal(expected, line.EnumerateArray().Select(position => $"{position[0]},{position[1]}"));
        var gpx = XDocument.Parse(Write(result, Bent, "gpx")).Descendants().ToList();
        Assert.All(["rtept", "trkpt"], kind => Assert.Equal(
            expected, gpx.Where(point => point.Name.LocalName == kind)
                .Select(point => $"{point.Attribute("lon")!.Value},{point.Attribute("lat")!.Value}")));
        Assert.Contains(string.Join(' ', expected), Write(result, Bent, "kml"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("geojson")]
    [InlineData("gpx")]
    [InlineData("kml")]
    [InlineData("svg")]
    [InlineData("html")]
    public void Whatever_shows_the_roads_credits_OpenStreetMap(string format) =>
        Assert.Contains("OpenStreetMap contributors", Write(Solve(Bent, Timed), Bent, format), StringComparison.Ordinal);

    [Fact]
    public void The_table_gives_each_leg_and_the_time_of_arrival()
    {
        var result = ResultBlob.Read(ResultBlob.Write(Solve(Bent, Timed with { Shape = Shape.Path })));
        string[][] rows = [.. Write(result, Bent, "csv").Split("\r\n").Select(line => line.Split(','))];
        double Cell(int row, string name) => double.Parse(rows[row][Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture);

        Assert.Equal(3.9 * Step, Cell(3, "leg_distance_km"), 5);
        Assert.Equal(3.9 * Step / 50, Cell(3, "leg_duration_h"), 5);
        Assert.Equal(7 * Step, Cell(3, "total_distance_km"), 5);
        Assert.Equal(7 * Step / 50 + 0.5, Cell(3, "total_duration_h"), 5);
    }

    [Fact]
    public void A_table_whose_stops_are_reordered_is_routed_again_when_it_is_verified()
    {
        var problem = From("yard", Shape.Path) with { Bounds = new Dictionary<string, Quantity> { [""] = 8 * Step } };
        string table = Write(Solve(Bent, problem), Bent, "csv");
        IReadOnlyList<string> Check(string text) =>
            Verifier.Check(Bent, problem, CoverReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "f", problem, Bent));

        Assert.Empty(Check(table));
        Assert.StartsWith("Part 1 has distance 1.21202", Assert.Single(Check(table.Replace("a,1,1,", "a,1,3,", StringComparison.Ordinal))));
    }
}
