using System.Text;

namespace Coppice.Formats.Tests.Gis;

public class XmlMapTests
{
    private const string TwoFolders = """
        <kml><Document><name>Map</name>
        <Folder><name>North</name><Placemark><name>a</name><Point><coordinates> 5.1, 52.1, 0 </coordinates></Point></Placemark></Folder>
        <Folder><name>South</name><Placemark><name>b</name><Point><coordinates>5.2,51.5</coordinates></Point></Placemark>
        <Placemark><name>way</name><LineString><coordinates>5,52 6,52</coordinates></LineString></Placemark></Folder>
        </Document></kml>
        """;

    [Fact]
    public void Placemarks_of_every_folder_are_sites_and_a_line_is_left_out_with_a_warning()
    {
        var sites = Read(TwoFolders);
        Assert.Equal("a 5.1 52.1, b 5.2 51.5", Places(sites));
        Assert.Equal(["North", "South"], Column(sites, "folder"));
        Assert.Equal(["1 line left out, since sites are points or polygons; the first is on line 4."], sites.Warnings);
        Assert.Equal("b 5.2 51.5", Places(Read(TwoFolders, "layer=south")));
    }

    [Fact]
    public void A_KMZ_is_read_by_its_main_file() =>
        Assert.Equal("a 5.1 52.1, b 5.2 51.5", Places(Read(Zip(("files/legend.kml", "<kml/>"), ("doc.kml", TwoFolders), ("pin.png", "")))));

    [Theory]
    [InlineData("""<k:kml xmlns:k="u"><k:Placemark><k:Point><k:coordinates>5,52</k:coordinates></k:Point></k:Placemark></k:kml>""", "1 5 52")]
    [InlineData("\n<?xml version='1.0'?><!-- <gpx> --><kml><Document xsi:schemaLocation='u'>"
        + "<Placemark><Point><coordinates>5,52</coordinates></Point></Placemark></Document></kml>", "1 5 52")]
    [InlineData("<kml><Placemark><name>a</name><LookAt><longitude>9</longitude></LookAt><MultiGeometry><Point><coordinates>5,52</coordinates></Point>"
        + "<Polygon><outerBoundaryIs><LinearRing><coordinates>4,51 7,51 7,54</coordinates></LinearRing></outerBoundaryIs></Polygon>"
        + "</MultiGeometry></Placemark></kml>", "a 5 52")]
    [InlineData("""<gpx><metadata><name>m</name></metadata><wpt lon="5" lat="52"><name>a</name><link><text>t</text></link></wpt></gpx>""", "a 5 52")]
    [InlineData(
        """<gpx><rte><name>r</name><rtept lon="5" lat="52"/><rtept lon="6" lat="52"/><rtept lon="5" lat="52"/></rte></gpx>""", "1 5 52, 2 6 52")]
    public void Files_are_read_as_programs_and_people_write_them(string xml, string places) => Assert.Equal(places, Places(Read(xml)));

    [Fact]
    public void Names_that_repeat_give_way_to_positions_with_a_warning()
    {
        var sites = Read("<gpx>\n<wpt lon='5' lat='52'><name>a</name></wpt>\n<wpt lon='6' lat='52'><name>a</name></wpt></gpx>");
        Assert.Equal(["1", "2"], sites.Ids);
        Assert.Equal(["The ids are positions from 1, because 'name' repeats 'a' on line 3."], sites.Warnings);
    }

    [Fact]
    public void Route_points_and_tracks_beside_waypoints_are_named_as_left_out() => Assert.Equal(
        ["1 track left out; the first is on line 1.", "Only the waypoints are sites: 1 route point elsewhere left out, first on line 1."],
        Read("<gpx><wpt lon='5' lat='52'/><rte><rtept lon='5' lat='52'/><rtept lon='6' lat='52'/></rte><trk/></gpx>").Warnings);

    [Fact]
    public void A_declared_code_page_is_followed() => Assert.Equal(
        ["Mühle"], Read(
            Encoding.Latin1.GetBytes("<?xml version='1.0' encoding='ISO-8859-1'?><gpx><wpt lon='5' lat='52'><name>Mühle</name></wpt></gpx>")).Ids);

    [Theory]
    [InlineData("<kml>\n<Placemark><address>1 Elm St</address></Placemark></kml>", "f, line 2: Placemark 1 has no geometry. To leave out such rows")]
    [InlineData(
        "<kml><Placemark><Point><coordinates>5,1,52,1</coordinates></Point></Placemark></kml>", "f, line 1: Placemark 1 has '5,1,52,1' where")]
    [InlineData(
        "<kml><Placemark><Point><coordinates>37,-122</coordinates></Point></Placemark></kml>", "f, line 1: Placemark 1: The latitude -122 is not")]
    [InlineData("<kml><NetworkLink><Link><href>x</href></Link></NetworkLink></kml>", "f, line 1: The file only links to a map")]
    [InlineData("<kml><Placemark><Point><coordinates>5,52</coordinates></Point></Placemark>", "f, line 1: The XML is broken")]
    [InlineData("<!DOCTYPE kml [<!ENTITY a 'b'>]><kml>&a;</kml>", "f: The XML has a DOCTYPE")]
    [InlineData("<gpx><trk><trkseg><trkpt lon='5' lat='52'/></trkseg></trk></gpx>", "f: The file has only tracks")]
    [InlineData("<gpx><wpt lat='52'/></gpx>", "f, line 1: Point 1 needs a longitude and a latitude")]
    [InlineData("<html></html>", "f, line 1: This XML is 'html', not GraphML, KML, GPX or OpenStreetMap.")]
    public void A_broken_map_is_refused_with_its_line_and_cause(string xml, string message) =>
        Assert.StartsWith(message, Refusal(xml), StringComparison.Ordinal);
}
