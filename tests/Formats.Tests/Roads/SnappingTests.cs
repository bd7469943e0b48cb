using Coppice.Formats.Storage;
using static Coppice.Formats.Tests.Roads.Maps;

namespace Coppice.Formats.Tests.Roads;

public class SnappingTests
{
    private const string Street = "0,0 10,0 highway=residential", Ring = "0,0 4,0 4,4 0,4 0,0 highway=residential oneway=yes";

    [Theory]
    [InlineData("a=3,0.2 b=5.5,-0.1", Shape.Path, 2.5, Street)]
    [InlineData("a=1,0 b=3,0", Shape.Path, 2, Ring)]
    [InlineData("a=3,0 b=1,0", Shape.Path, 14, Ring)]
    [InlineData("a=3,0 b=1,0", Shape.Tree, 2, Ring)]
    [InlineData("a=3,0.1 b=3,0.2 c=3,-0.1", Shape.Tour, 0, Ring)]
    [InlineData("a=0,0 b=1,0", Shape.Tour, 16, Ring)]
    [InlineData("a=0,0 b=5,3.1", Shape.Tour, 16, Street, "0,0 0,3 10,3 10,0 highway=residential")]
    [InlineData("a=0,0 b=12,2", Shape.Path, 14, Street, "10,0 12,0 12,4 10,4 10,0 highway=residential")]
    public void A_stop_joins_the_nearest_point_along_a_road_and_routes_keep_its_direction(
        string stops, Shape shape, double steps, params string[] ways) =>
        Assert.Equal(steps * Step, Solve(Stops(stops, Osm(ways)), From("a", shape)).TotalWeight, 5);

    [Theory]
    [InlineData("5,0 5,2 highway=residential oneway=yes")]
    [InlineData("4,2 6,2 highway=residential")]
    [InlineData("0,0 5,2 10,0 highway=footway")]
    [InlineData("0,0 5,2 10,0 highway=motorway")]
    [InlineData("0,0 5,2 10,0 highway=primary tunnel=yes")]
    public void A_stop_passes_over_a_nearer_road_that_it_could_not_use(string nearer)
    {
        var instance = Stops("a=0,0 b=5.2,2.2", Osm("0,0 5,0 10,0 highway=residential", nearer));
        Assert.Equal(["0", "244.6"], Column(instance, "snap_distance_m"));
        Assert.Contains("1 stop moved more than 100 m to reach a road: 'b' (245 m).", instance.Warnings);
    }

    [Fact]
    public void Snapping_finds_the_nearest_of_many_roads()
    {
        var random = new Random(1);
        double[] rows = [.. Enumerable.Range(0, 90).Select(row => row + Math.Round(random.NextDouble() / 2, 3))];
        string[] ways =
        [
            .. rows.Select(row => FormattableString.Invariant($"0,{row} 50,{row} highway=residential")),
            string.Concat(rows.Select(row => FormattableString.Invariant($"0,{row} "))) + "highway=residential",
        ];
        double[] ys = [.. Enumerable.Range(0, 200).Select(_ => Math.Round(89 * random.NextDouble(), 3))];
        var instance = Stops(string.Join(' ', ys.Select((y, stop) => FormattableString.Invariant($"s{stop}={5 + stop % 40},{y}"))), Osm(ways));
        Assert.All(ys.Zip(instance.Snapped!.Snaps), stop =>
            Assert.Equal(1000 * Step * rows.Min(row => Math.Abs(row - stop.First)), stop.Second.Offset, 0.01));
    }

    [Fact]
    public void A_far_stop_is_named_and_may_be_skipped_or_let_move_further()
    {
        const string stops = "a=1,0 b=2,0 far=5,9";
        var (instance, problem) = (Stops(stops, Osm(Street)), Bounded(5, Shape.Path, "auto"));
        Assert.Equal(["1 stop outside the map: 'far' (1 km)."], instance.Warnings);
        Assert.Equal(
            "Site 'far' is out of reach: it is 1 km from the nearest usable road, and --snap-within is 500 m. --skip-unreachable covers the rest.",
            Solve(instance, problem).Reason);
        Assert.Equal(2, Assert.Single(Solve(instance, problem with { SkipUnreachable = true }).Skipped).Site);
        Assert.Equal(1, Solve(Stops(stops, Osm(Street), new ReadOptions { SnapWithin = new Quantity(2, Unit.Kilometres) }), problem).Count);
        Assert.StartsWith("The depot 'far' is off the roads", Assert.Throws<InputException>(() => Solve(instance, From("far", Shape.Tour))).Message);
    }

    [Theory]
    [InlineData("from,to,distance\na,b,1\n", "--roads places stops by their coordinates")]
    [InlineData("id,address\na,1 High Street\n", "Addresses must be geocoded first")]
    [InlineData("id,x,y\na,500000,4000000\n", "name their system with --coordinates")]
    [InlineData("id,lat,lon\na,50,8\n", "No stop is within 500 m of a usable road")]
    public void Stops_that_cannot_be_placed_get_a_clear_line(string table, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => OnRoads(table, Read(Osm(Street)))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_stop_keeps_its_id_even_if_a_junction_has_the_same()
    {
        var instance = Stops("2=1,0 1=3,0 junction/1=4,0", Osm(Street));
        Assert.Equal(["2", "1", "junction/1", "junction//1", "junction//2"], instance.Ids);
        Assert.Equal(3, instance.SiteCount);
    }

    [Theory]
    [InlineData("car")]
    [InlineData("foot")]
    public void Stored_stops_hold_no_roads_and_open_whole_with_them(string travel)
    {
        var roads = Read(Town);
        var stops = OnRoads(TownStops, roads, new ReadOptions { Travel = travel });
        byte[] storedRoads = InstanceBlob.Write(roads), stored = InstanceBlob.Write(stops, "id");
        var result = Solve(stops, From("yard", Shape.Tour));
        Assert.Equal(Write(result, stops, "gpx"), Write(result, InstanceBlob.Read(stored, InstanceBlob.Read(storedRoads)), "gpx"));
        Assert.DoesNotContain("residential", System.Text.Encoding.UTF8.GetString(stored), StringComparison.Ordinal);
        Assert.Throws<InvalidDataException>(() => InstanceBlob.Read(stored));
    }
}
