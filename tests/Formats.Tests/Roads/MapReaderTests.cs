using System.Text;
using Coppice.Formats.Maps;
using Coppice.Formats.Storage;
using Coppice.Formats.Tests.Gis;
using Coppice.Solvers.Instances;
using static Coppice.Formats.Tests.Roads.Maps;

namespace Coppice.Formats.Tests.Roads;

public sealed class MapReaderTests : IDisposable
{
    private readonly Tools tools = new();

    public MapReaderTests() => File.WriteAllText(tools.PathOf("town.osm"), Town);

    public void Dispose() => tools.Dispose();

    [Theory]
    [InlineData("cat", "pbf")]
    [InlineData("cat", "pbf,pbf_dense_nodes=false,pbf_compression=none")]
    [InlineData("add-locations-to-ways", "pbf")]
    [InlineData("add-locations-to-ways", "xml")]
    [InlineData("cat", "osm.gz")]
    public void What_Osmium_writes_is_the_same_map(string command, string format) =>
        Assert.Equal(InstanceBlob.Write(Read(Town)), InstanceBlob.Write(Read(Converted(command, format))));

    [Theory]
    [InlineData("lines.geojson", "")]
    [InlineData("lines.gpkg", "-t_srs EPSG:32631")]
    [InlineData("lines.shp.zip", "-t_srs EPSG:3857")]
    public void The_lines_that_GDAL_writes_are_the_same_roads(string file, string options)
    {
        tools.Run("osmium", "export", "town.osm", "--geometry-types=linestring", "-o", "export.geojson");
        var lines = InstanceReader.Read(tools.Convert(File.ReadAllText(tools.PathOf("export.geojson")), file, options));
        var (expected, actual) = (ArcsOf(Read(Town)), ArcsOf(lines));
        Assert.Equal(expected.Count, actual.Count);
        Assert.All([0, 1], column => Assert.Equal(expected.Weights[column].Sum(), actual.Weights[column].Sum(), 4));
    }

    [Fact]
    public void Only_junctions_are_nodes_and_roads_keep_their_bends()
    {
        var roads = Read(Osm("0,0 1,0 2,0 3,0 highway=primary name=High", "2,0 2,1 2,2 highway=service oneway=-1", "1,0 1,1 highway=footway"));
        var arcs = ArcsOf(roads);
        Assert.Equal(["1", "3", "4", "6"], roads.Ids);
        Assert.Equal(["1_1", "1_1", "1_2", "1_2", "2"], arcs.Ids!);
        Assert.Equal(2 * Step / 60, arcs.Weights[1][0], 8);
        Assert.Equal([(0.002, 0.002), (0.002, 0.001), (0.002, 0)], Tracks.Of((NetworkInstance)roads, 4)
            .Select(point => Tracks.Position(roads, point)));
        Assert.Equal("High", arcs.Columns.Single(column => column.Name == "name").Values[3]);
    }

    [Fact]
    public void A_way_is_cut_where_the_extract_lacks_a_node_and_not_joined_across_the_gap()
    {
        string map = Osm("0,0 1,0 2,0 3,0 4,0 highway=primary").Replace("<node id='3'", "<gone id='3'", StringComparison.Ordinal);
        Assert.Equal(4 * Step, ArcsOf(Read(map)).Weights[0].Sum() * 2, 6);
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_gets_a_clear_line()
    {
        byte[] whole = Converted("cat", "pbf");
        Assert.All(Enumerable.Range(20, whole.Length - 20).Where(length => length % 7 == 0), length =>
            Assert.Matches("^f: The file (is cut short, in block|has no ways)", Refusal(whole[..length])));
        whole[^20] ^= 1;
        Assert.Equal("f: The file is damaged, in block 3; download it again.", Refusal(whole));
        Assert.Contains("The XML is broken", Refusal(Town[..^100]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0,0 1,0 highway=footway", "", "f: The map has no usable road for --travel car; it has some for foot.")]
    [InlineData("0,0 1,0 building=yes", "travel=foot", "f: The map has no usable road for --travel foot.")]
    [InlineData("0,0 1,0 highway=primary", "travel=boat", "--travel must be car, bike or foot, not 'boat'.")]
    public void A_map_with_no_usable_road_says_so(string way, string options, string line) => Assert.Equal(line, Refusal(Osm(way), options));

    [Fact]
    public void Points_beside_lines_are_the_sites_unless_the_file_is_read_as_roads()
    {
        const string mixed = "id,wkt\na,POINT (5.1 52.1)\nb,\"LINESTRING (5.1 52.1, 5.2 52.1)\"\n";
        Assert.Equal(["a"], Read(mixed).Ids);
        Assert.Equal(["b"], ArcsOf(Read(mixed, "input-format=roads")).Ids!);
    }

    [Fact]
    public void Each_direction_of_a_pgRouting_row_has_its_own_costs_and_a_negative_one_is_closed()
    {
        var network = Read("""
            gid,source,target,length,length_m,cost,reverse_cost,cost_s,reverse_cost_s,one_way,x1,y1,x2,y2
            1,a,b,0.1,50,0.1,0.2,5,6,0,0,0,5,0
            2,b,c,0.1,70,-0.1,0.1,-7,7,-1,5,0,9,1
            """);
        var arcs = ArcsOf(network);
        Assert.Equal(["length_m", "cost", "cost_s"], network.Weights);
        Assert.Equal([(0, 1, 5), (1, 0, 6), (2, 1, 7)], arcs.From.Zip(arcs.To, arcs.Weights[2]));
        Assert.Equal(["1", "1", "2"], arcs.Ids!);
        Assert.Equal("a 0 0, b 5 0, c 9 1", Places(network));
    }

    [Fact]
    public void An_OSMnx_table_has_metres_and_its_edges_bend_whichever_way_their_geometry_runs()
    {
        var network = InstanceReader.Read(
            new MemoryStream(Encoding.UTF8.GetBytes("""
                u,v,key,osmid,length,travel_time,geometry
                1,2,0,7,300,20,"LINESTRING (20.003 50.1, 20.002 50.101, 20.001 50.101, 20 50.1)"
                """)),
            "edges",
            new ReadOptions { Nodes = Read("osmid,y,x\n1,50.1,20\n2,50.1,20.003\n") });
        var stored = (NetworkInstance)InstanceBlob.Read(InstanceBlob.Write(network));
        Assert.Equal([Unit.Metres, Unit.Seconds], stored.WeightColumns.Select(weight => weight.Unit));
        Assert.Equal([20, 20.001, 20.002, 20.003], Tracks.Of(stored, 0).Select(point => Tracks.Position(stored, point).X));
        Assert.Contains("OpenStreetMap contributors", Write(Solve(stored, Bounded(300)), stored, "geojson"), StringComparison.Ordinal);
    }

    private static Arcs ArcsOf(Instance network) => ((NetworkInstance)network).Arcs;

    private byte[] Converted(string command, string format)
    {
        tools.Run("osmium", command, "town.osm", "-f", format, "-o", "converted");
        return File.ReadAllBytes(tools.PathOf("converted"));
    }
}
