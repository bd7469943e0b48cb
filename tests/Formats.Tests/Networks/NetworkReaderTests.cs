using System.Text;
using Coppice.Formats.Reading;

namespace Coppice.Formats.Tests.Networks;

public class NetworkReaderTests
{
    private const string Keys = """
        <graphml><key id="i" for="edge" attr.name="weight" attr.type="long"/><key id="w" for="edge" attr.name="weight" attr.type="double"/>
        <key id="t" for="edge" attr.name="toll"><default>9</default></key><key id="g" for="edge" attr.name="grade"/><graph>
        """;

    private const string Nodes = "\n<node id='a'/><node id='b'/><node id='c'/>\n", End = "</graph></graphml>";

    [Fact]
    public void Dimacs_keeps_a_node_with_no_arc() =>
        Assert.Equal("1 2 3 4 | distance 6 - - 7 - -", Meaning(Read(Specimens.Documents["dimacs"])));

    [Fact]
    public void Dimacs_coordinates_are_millionths_of_a_degree() =>
        Assert.Equal([-73.530767], Read("c places\np aux sp co 1\nv 1 -73530767 41085396").Layout!.X);

    [Fact]
    public void An_OSMnx_graph_has_metres_and_degrees_and_its_ids_are_no_weight()
    {
        var roads = Read(Specimens.Documents["graphml"]);
        Assert.Equal("Mühle Ås | length 12.5", Meaning(roads));
        Assert.Equal(Unit.Metres, roads.WeightColumns[0].Unit);
        Assert.True(roads.Layout!.IsGeographic);
        Assert.StartsWith("1 arc with no reverse", Assert.Single(roads.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Defaults_apply_keys_of_one_name_merge_and_a_signed_attribute_is_left_out()
    {
        var graph = Read(Keys + """
            <edge source="b" target="a"><data key="i">1</data><data key="g">-0.1</data></edge>
            <edge source="b" target="c"><data key="w"> 2.5 </data><data key="t">0</data><data key="g">0.1</data></edge>
            """ + Nodes + End);
        Assert.Equal("b a c | weight 1 2.5 - | toll 9 0 -", Meaning(graph));
        Assert.StartsWith("The edge's 'grade' is negative", Assert.Single(graph.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Coordinates_follow_their_nodes_when_edges_come_first() => Assert.Equal([2, 1], Read("""
        <graphml><key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/><key id="length" for="edge"/><graph>
        <edge source="b" target="a"><data key="length">1</data></edge>
        <node id="a"><data key="x">1</data><data key="y">0</data></node><node id="b"><data key="x">2</data><data key="y">0</data></node>
        """ + End).Layout!.X);

    [Fact]
    public void A_declared_code_page_is_honoured()
    {
        string xml = Specimens.Documents["graphml"].Replace("utf-8", "windows-1251", StringComparison.Ordinal)
            .Replace("Mühle", "Москва", StringComparison.Ordinal);
        Assert.Equal("Москва", Read(TextEncodings.Named("1251").GetBytes(xml)).Ids[0]);
        Assert.Equal("Москва", Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(xml)]).Ids[0]);
    }

    [Theory]
    [InlineData("p sp 2 1\na 1 3 5", "f, line 2: '3' is not a node from 1 to 2.")]
    [InlineData("p sp 2 1\na 1 2 -5", "f, line 2: The arc's weight is negative (-5).")]
    [InlineData("p sp 2 2\na 1 2 5", "f, line 1: The header declares 2 arcs, but the file has 1.")]
    [InlineData("p sp 2 1\nz 1 2 5", "f, line 2: 'z 1 2 5' is out of place")]
    [InlineData(Keys + Nodes + "<edge source='a' target='z'/>"
        + End, "f, line 4: The edge names the node 'z', which the file does not declare.")]
    [InlineData(Keys + Nodes + "<node id='a'/>" + End, "f, line 4: The id 'a' is repeated.")]
    [InlineData(Keys + Nodes + "<edge source='a' target='b'><data key='w'>1</data></edge>\n<edge source='a' target='c'/>"
        + End, "f, line 5: The edge's 'weight' is blank.")]
    [InlineData(Keys + Nodes + "<edge source='a' target='b'><data key='w'>-1</data></edge>"
        + End, "f, line 4: The edge's 'weight' is negative (-1).")]
    [InlineData(Keys + Nodes + "<edge source='a'/>" + End, "f, line 4: The edge has no 'target'.")]
    [InlineData(Keys + Nodes + "<hyperedge/>" + End, "f, line 4: Coppice reads one plain graph")]
    [InlineData(Keys + Nodes + End, "f: The graph has no edges.")]
    [InlineData(Keys + Nodes + "</graphml>", "f, line 4: The XML is broken")]
    [InlineData("<svg/>", "f, line 1: This XML is 'svg', not GraphML, KML, GPX or OpenStreetMap.")]
    public void A_broken_network_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.StartsWith(message, Refusal(text), StringComparison.Ordinal);
}
