using System.IO.Compression;
using System.Text.Json;
using System.Xml.Linq;
using Coppice.Formats.Tests.Gis;

namespace Coppice.Formats.Tests.Writing;

/// <summary>GDAL and GPSBabel read what Coppice writes for maps, navigators and spreadsheets.</summary>
public sealed class DeviceFormatTests : IDisposable
{
    private const string Hostile = "=1+1 <b>&\"é😀";

    private static readonly Instance Sites = Read(
        "id,lat,lon,zip,doors,order\nyard,52,5,00501,0,a\n\"=1+1 <b>&\"\"é😀\",52,5.01,00502,2.5,b\u0001\n007,52,5.02,00503,3,c\n"
        + "west,52,4.98,00504,4,d\nfar,10,10,00505,5,e");

    private static readonly Problem Tours = Bounded(3, Shape.Tour, "exact") with { Depot = "yard" };

    /// <summary>Two tours from the yard, and one site skipped.</summary>
    private static readonly Result Plan = Solve(Read("id,lat,lon\nyard,52,5\nb,52,5.01\nc,52,5.02\nd,52,4.98"), Tours) with
    {
        Skipped = [new SkippedSite(4, "It is <far>.")],
    };

    private readonly Tools tools = new();

    public void Dispose() => tools.Dispose();

    [Fact]
    public void GPX_has_a_route_for_each_part_in_travel_order_with_names()
    {
        string file = Save("gpx");
        string[] expected = [.. Plan.Parts.SelectMany(part => part.Sites.Select(site => Sites.Ids[site]).Prepend("yard").Append("yard"))];
        Assert.Equal(["Tour 1", "Tour 2"], Values(Features(file, "routes"), "name"));
        Assert.Equal(expected, Values(Features(file, "route_points"), "name"));
        Assert.Contains(Hostile, expected);
        Assert.Equal(["It is <far>."], Values(Features(file, "waypoints"), "cmt"));

        tools.Run("gpsbabel", "-r", "-i", "gpx", "-f", file, "-x", "nuketypes,waypoints", "-o", "gpx", "-F", "again.gpx");
        Assert.Equal(expected, Values(Features("again.gpx", "route_points"), "name"));
    }

    [Fact]
    public void A_tree_is_a_track_and_a_route_on_a_network_passes_its_junctions_unnamed()
    {
        var nodes = Read("id,lat,lon\nhub,52,5\na,52,5.01\nb,52.01,5\nc,52,4.99");
        var star = InstanceReader.Read(new MemoryStream("from,to,km\nhub,a,1\nhub,b,1\nhub,c,1"u8.ToArray()), "f", new() { Nodes = nodes });
        var tree = Gpx(Shape.Tree);
        Assert.Equal(3, Named(tree, "trkpt").Count() - Named(tree, "trkseg").Count());
        var route = Named(Gpx(Shape.Tour), "rtept").ToList();
        Assert.Equal((7, 5), (route.Count, route.Count(point => point.HasElements)));

        XDocument Gpx(Shape shape) => XDocument.Parse(Write(Solve(star, Bounded(9, shape, "exact")), star, "gpx"));
    }

    [Fact]
    public void Where_ids_only_number_the_rows_a_device_shows_the_names()
    {
        var sites = Read("lon,lat,name\n5,52,Yard\n5.01,52,Mill");
        var gpx = XDocument.Parse(Write(Solve(sites, Bounded(9, Shape.Path)), sites, "gpx"));
        Assert.Equal(["Mill", "Yard"], Named(gpx, "rtept").Select(point => point.Value).Order());
    }

    [Theory]
    [InlineData("kml")]
    [InlineData("kmz")]
    public void KML_has_a_folder_for_each_part_with_its_line_and_its_stops(string format)
    {
        string file = Save(format);
        foreach (var (index, part) in Plan.Parts.Index())
        {
            var features = Features(file, $"Tour {index + 1}");
            Assert.Equal([$"Tour {index + 1}", .. part.Sites.Select(site => Sites.Ids[site])], Values(features, "Name"));
            Assert.Equal(part.Sites.Select(site => Column(Sites, "zip")[site]), Values(features, "zip"));
            Assert.Equal(part.Sites.Length + 2, features[0].GetProperty("geometry").GetProperty("coordinates").GetArrayLength());
        }
        Assert.Equal(["It is &lt;far&gt;."], Values(Features(file, "Skipped"), "description"));
    }

    [Fact]
    public void KML_gives_each_part_the_colour_that_GeoJSON_does()
    {
        string[] strokes = Values(Features(Save("geojson"), "plan"), "stroke");
        string kml = Save("kml");
        Assert.Equal(2, strokes.Distinct().Count());
        Assert.All(strokes.Index(), stroke => Assert.Contains(
            $"PEN(c:{stroke.Item}FF", tools.Run("ogrinfo", "--config", "LIBKML_RESOLVE_STYLE", "YES", kml, $"Tour {stroke.Index + 1}"),
            StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public void GeoJSON_names_depots_and_skipped_sites_and_can_have_the_stops_too()
    {
        var plain = Features(Save("geojson"), "plan");
        Assert.Equal(["yard", "yard"], Values(plain, "depot"));
        Assert.Equal(["It is <far>."], Values(plain, "reason"));

        var full = Features(Save("stops.geojson"), "plan.stops");
        Assert.Equal(["depot", "stop", "stop", "stop", "skipped"], Values(full, "role"));
        Assert.Equal(["yard", .. Plan.Parts.SelectMany(part => part.Sites).Select(site => Sites.Ids[site]), "far"], Values(full, "id"));
        Assert.Contains("b\u0001", Values(full, "input_order"));
    }

    [Fact]
    public void A_workbook_has_a_summary_then_the_stops_with_text_kept_as_text()
    {
        string file = Save("xlsx");
        Assert.Matches("1: Summary.*\n2: Stops", tools.Run("ogrinfo", "-q", file));
        var stops = Features(file, "Stops");
        int[] order = [0, .. Plan.Parts.SelectMany(part => part.Sites)];
        Assert.Equal(order.Select(site => Sites.Ids[site]), Values(stops, "id").Take(order.Length));
        Assert.Equal(order.Select(site => Column(Sites, "zip")[site]), Values(stops, "zip").Take(order.Length));
        Assert.All(stops, stop => Assert.Equal(JsonValueKind.Number, stop.GetProperty("properties").GetProperty("doors").ValueKind));
        string summary = tools.Run("ogrinfo", file, "Summary");
        Assert.Contains("It is <far>.", summary, StringComparison.Ordinal);
        Assert.Contains("distance (km)", summary, StringComparison.Ordinal);

        using var zip = ZipFile.OpenRead(file);
        Assert.All(zip.Entries, part => Assert.Empty(Named(XDocument.Load(part.Open()), "f")));
    }

    [Fact]
    public void A_workbook_is_read_back_as_the_cover_that_it_holds()
    {
        var sites = Read("id;x;y;load\n01;0;0;1,5\n02;1,5;0;2\n03;40;0;3");
        var problem = Bounded(10, Shape.Path);
        var saved = new MemoryStream();
        ResultWriter.Write(saved, Solve(sites, problem), sites, "xlsx");
        Assert.Empty(Verifier.Check(sites, problem, CoverReader.Read(new MemoryStream(saved.ToArray()), "f", problem, sites)));
        Assert.Contains("1.5", Column(Read(saved.ToArray()), "load"));
    }

    [Fact]
    public void GDAL_reads_the_CSV() => Assert.Equal(
        ["depot", .. Plan.Parts.SelectMany((part, index) => part.Sites.Select(_ => $"{index + 1}"))],
        Values(Features(Save("csv"), "plan"), "part").Take(4));

    [Theory]
    [InlineData("gpx")]
    [InlineData("kml")]
    [InlineData("kmz")]
    public void Coppice_reads_its_own_maps_as_the_same_sites(string format) =>
        Assert.Equal(Places(Sites).Split(", ").Order(), Places(InstanceReader.Read(Save(format))).Split(", ").Order());

    [Theory]
    [InlineData("gpx", "GPX")]
    [InlineData("kmz", "KMZ")]
    public void A_plane_cannot_go_on_a_map(string format, string name) => Assert.StartsWith(
        $"{name} needs latitudes and longitudes",
        Assert.Throws<InputException>(() => Write(Solve(Scatter(3), Bounded(1)), Scatter(3), format)).Message,
        StringComparison.Ordinal);

    private static IEnumerable<XElement> Named(XDocument document, string name) =>
        document.Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>One property of those features that have it.</summary>
    private static string[] Values(JsonElement[] features, string property) =>
    [
        .. features.Select(feature => feature.GetProperty("properties").TryGetProperty(property, out var value) ? value.ToString() : "")
            .Where(text => text.Length > 0),
    ];

    private string Save(string format)
    {
        using var file = File.Create(tools.PathOf($"plan.{format}"));
        ResultWriter.Write(file, Plan, Sites, format, Hostile);
        return file.Name;
    }

    /// <summary>A layer as GDAL understands it.</summary>
    private JsonElement[] Features(string file, string layer) => [.. JsonElement
        .Parse(tools.Run("ogr2ogr", "--config", "OGR_XLSX_HEADERS", "FORCE", "-f", "GeoJSON", "/vsistdout/", file, layer))
        .GetProperty("features").EnumerateArray()];
}
