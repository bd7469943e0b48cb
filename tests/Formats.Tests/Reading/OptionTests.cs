using System.IO.Compression;
using System.Text;
using Coppice.Formats.Storage;

namespace Coppice.Formats.Tests.Reading;

public class OptionTests
{
    private const string Skip = "skip-bad-rows=true";

    [Theory]
    [InlineData("id,lat,lon\na,52,5\nb,,\nc,52,6", "The longitude is blank.")]
    [InlineData("id,lat,lon\na,52,5\nb,152,5\nc,52,6", "The latitude 152")]
    [InlineData("id,lat,lon\na,52,5\nb, Ltd,52,5\nc,52,6", "The row has 4 cells")]
    [InlineData("id,lat,lon\na,52,5\n\"b\"x,52,5\nc,52,6", "A quoted cell is followed")]
    [InlineData("id,lat,lon\na,52,5\na,53,5\nc,52,6", "The id 'a' is repeated")]
    [InlineData("id,WKT\na,POINT (5.5 52)\nb,POINT (5)\nc,POINT (6 52)", "Site 2 has 'POINT (5)', which is not WKT.")]
    [InlineData("id,WKT\na,POINT (5.5 52)\nb,SRID=4 (5;POINT (5 52)\nc,POINT (6 52)", "Site 2 has 'SRID=4 (5;POINT (5 52)', which is not WKT.")]
    [InlineData("from,to,distance\na,c,1\nb,c,NULL", "The edge's 'distance' is 'NULL'")]
    [InlineData("from,to,km\na,c,1\nb,,2", "The edge's 'to' is blank.")]
    [InlineData("[{\"id\": \"a\", \"x\": 1, \"y\": 2},\n\n{\"id\": \"b\"}, {\"id\": \"c\", \"x\": 1, \"y\": 3}]", "The x coordinate is blank.")]
    [InlineData("<gpx><wpt lon='5' lat='52'><name>a</name></wpt>\n\n<wpt/><wpt lon='6' lat='52'><name>c</name></wpt></gpx>", "Point 2 needs")]
    public void A_bad_row_is_refused_with_the_option_named_or_else_skipped_and_named(string text, string cause)
    {
        string refusal = Refusal(text);
        Assert.StartsWith($"f, line 3: {cause}", refusal, StringComparison.Ordinal);
        Assert.EndsWith("give --skip-bad-rows.", refusal, StringComparison.Ordinal);
        var rest = Read(text, Skip);
        Assert.Equal(["a", "c"], rest.Ids);
        Assert.Contains(rest.Warnings, warning => warning.StartsWith($"Left out 1 bad row. On line 3: {cause}", StringComparison.Ordinal));
    }

    [Fact]
    public void A_skipped_row_has_no_say_in_the_decimal_mark() =>
        Assert.Equal("a 1.5 2, c 3.25 4", Places(Read("id;x;y\na;1,5;2\nb;9.75;\nc;3,25;4", Skip)));

    [Fact]
    public void Skipping_every_row_is_an_error() =>
        Assert.Equal("f, line 2: The x coordinate is blank. No other row can be read either.", Refusal("id,x,y\na,,1", Skip));

    [Fact]
    public void Thousands_of_bad_rows_give_one_short_warning()
    {
        string warning = Assert.Single(Read("x,y\n1,2\n" + string.Concat(Enumerable.Repeat("1,\n", 3000)), Skip).Warnings);
        Assert.StartsWith("Left out 3,000 bad rows. On line 3, line 4,", warning, StringComparison.Ordinal);
        Assert.EndsWith("line 22: The y coordinate is blank. There are 2,980 more.", warning, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x,y\n0,0\n300,400", "unit=m", new[] { Unit.Metres })]
    [InlineData("Easting (km),Northing (km)\n0,0\n300,400", "", new[] { Unit.Kilometres })]
    [InlineData("0,4\n4,0", "unit=minutes", new[] { Unit.Minutes })]
    [InlineData("from,to,time,distance\na,b,1,2", "unit=mi,Time=s", new[] { Unit.Seconds, Unit.Miles })]
    public void A_weight_gets_its_unit_from_the_option_or_the_header(string text, string options, Unit[] units)
    {
        var instance = InstanceBlob.Read(InstanceBlob.Write(Read(text, options)));
        Assert.Equal(units, instance.WeightColumns.Select(weight => weight.Unit));
    }

    [Theory]
    [InlineData("0,4\n4,0", "unit=mph", "--unit takes km, m, mi, h, min or s")]
    [InlineData("0,4\n4,0", "unit=toll=m", "f: There is no weight 'toll' for --unit; the file has 'distance'.")]
    [InlineData("lat,lon\n52,5", "unit=m", "f: --unit has no meaning for latitudes and longitudes")]
    [InlineData("0,4\n4,0", Skip, "f: --skip-bad-rows has no meaning for this file")]
    [InlineData("0,4\n4,0", "coordinates=degrees", "f: --coordinates has no meaning for this file")]
    [InlineData("x,y\n1,2", "layer=a", "f: --layer has no meaning for this file")]
    public void An_option_that_cannot_apply_is_refused(string text, string options, string message) =>
        Assert.StartsWith(message, Refusal(text, options), StringComparison.Ordinal);

    [Fact]
    public void Nodes_need_no_coordinates()
    {
        var nodes = Read("Stop times\nstop;minutes\n2.0;7,5\n1;0", "input-format=nodes");
        var matrix = InstanceReader.Read(new MemoryStream("0,4\n4,0"u8.ToArray()), "f", new ReadOptions { Nodes = nodes });
        Assert.Null(matrix.Layout);
        var problem = Bounded(20, algorithm: "exact") with { Service = new Dictionary<string, Service> { [""] = Service.FromColumn("minutes") } };
        Assert.Equal(11.5, Solve(matrix, problem).MaxWeight);
    }

    [Fact]
    public void The_option_for_coordinates_also_places_a_network_by_its_nodes()
    {
        var options = new ReadOptions { Nodes = Read("id,x,y\na,5.1,52.1\nb,5.2,52.1", "input-format=nodes"), Coordinates = "degrees" };
        var roads = InstanceReader.Read(new MemoryStream("from,to,km\na,b,9"u8.ToArray()), "f", options);
        Assert.True(roads.Layout!.IsGeographic);
        Assert.Empty(roads.Warnings);
    }

    [Fact]
    public void A_zip_gives_its_only_input_or_the_one_that_is_named()
    {
        Assert.Equal("1 1 2", Places(Read(Zip(("__MACOSX/._a.csv", "?"), ("data/a.csv", "x,y\n1,2"), ("licence.pdf", "?")))));
        byte[] two = Zip(("routes.txt", "id\n1"), ("stops.txt", "x,y\n3,4"));
        Assert.Equal("f: The zip archive holds 'routes.txt' and 'stops.txt'; choose one with --layer.", Refusal(two));
        Assert.Equal("1 3 4", Places(Read(two, "layer=stops")));
        Assert.EndsWith("unpack it first.", Refusal(Zip(CompressionLevel.Fastest, ("a.zip", two))), StringComparison.Ordinal);
        Assert.StartsWith("f (a.csv), line 2:", Refusal(Zip(("a.csv", "x,y\n1,"))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_changed_byte_in_a_zip_is_noticed()
    {
        byte[] zip = Zip(CompressionLevel.NoCompression, ("a.csv", Encoding.UTF8.GetBytes("x,y\n1,2")));
        zip[zip.AsSpan().IndexOf("1,2"u8)] = (byte)'7';
        Assert.Equal("f: The workbook or zip archive is damaged or cut short.", Refusal(zip));
    }
}
