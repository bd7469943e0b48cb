using System.Text;
using System.Text.Json;
using Coppice.Formats.Covers;
using Coppice.Formats.Maps;

namespace Coppice.Formats.Tests.Writing;

public class ResultWriterTests
{
    [Fact]
    public void The_JSON_is_the_documented_result()
    {
        var instance = Read("id,x,y\né,0,0\nb,3,4\nc,90,0");
        Assert.Equal(
            """
            {
              "format": 1,
              "status": "optimal",
              "shape": "path",
              "algorithm": "path-min-k",
              "objective": "count",
              "count": 2,
              "maxWeight": 5,
              "totalWeight": 5,
              "lowerBound": 2,
              "guarantee": 3,
              "seconds": 0.25,
              "warnings": [],
              "parts": [
                {"sites":["é","b"],"edges":[["é","b"]],"weights":{"distance":5},"bounds":{"distance":10}},
                {"sites":["c"],"edges":[],"weights":{"distance":0},"bounds":{"distance":10}}
              ]
            }

            """,
            Write(Solve(instance, Bounded(10, Shape.Path)) with { Seconds = 0.25 }, instance, "json"));
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("5\" pipe")]
    [InlineData("back\\slash")]
    [InlineData("tab\tstop")]
    [InlineData("\U0001F333")]
    public void An_id_comes_back_from_the_JSON_whether_or_not_it_needs_escaping(string id)
    {
        var instance = Instance.FromPoints([(0, 0), (3, 4)], [id, "b"]);

        var part = JsonElement.Parse(Write(Solve(instance, Bounded(10, Shape.Path)), instance, "json")).GetProperty("parts")[0];

        Assert.All([part.GetProperty("sites"), part.GetProperty("edges")[0]], ids =>
            Assert.Equivalent(new[] { id, "b" }, ids.EnumerateArray().Select(each => each.GetString()), strict: true));
    }

    [Fact]
    public void Every_format_can_say_that_there_is_no_cover()
    {
        var instance = Read(Specimens.Tables["globe"]);
        var result = Solve(instance, new Problem { Fleet = [new(1)], Algorithm = "exact" });
        Assert.All(ResultWriter.Formats.Except(["csv", "kmz", "xlsx"]), format =>
            Assert.Contains(result.Reason!.Split(' ')[1], Write(result, instance, format), StringComparison.Ordinal));
        Assert.Equal("\uFEFFid,part,parent,latitude,longitude,crew\r\n", Write(result, instance, "csv"));
    }

    [Fact]
    public void The_CSV_has_a_row_a_site_with_its_own_columns_in_its_own_dialect()
    {
        var instance = Read("Name;x;y;Part;note\nbase;0;0;p;\na;-1,5;0;q;=SUM(A1)\n@b;-3;0;r;\"x; \"\"y\"\"\"");
        var result = Solve(instance, Bounded(10, Shape.Path, "exact") with { Depot = "base" });
        Assert.Equal(
            "\uFEFFid;part;order;Name;x;y;input_Part;note;part_distance\r\nbase;depot;;base;0;0;p;;\r\n"
            + "a;1;1;a;-1,5;0;q;'=SUM(A1);3\r\n'@b;1;2;'@b;-3;0;r;\"x; \"\"y\"\"\";3\r\n",
            Write(result, instance, "csv"));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+44 20", "'+44 20")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData(" @x", "' @x")]
    [InlineData("'=x", "''=x")]
    [InlineData("\t=x", "\"'\t=x\"")]
    [InlineData("a;=x", "\"a;=x\"")]
    [InlineData("-12.5", "-12.5")]
    [InlineData("'t Hof", "'t Hof")]
    public void A_cell_that_begins_like_a_formula_stays_text_and_comes_back(string text, string cell)
    {
        Assert.Equal(cell, CsvCell.Escape(text));
        Assert.Equal(text, CsvCell.Unguard(cell.Trim('"')));
    }

    [Theory]
    [InlineData(Shape.Tree, null)]
    [InlineData(Shape.Path, null)]
    [InlineData(Shape.Tour, null)]
    [InlineData(Shape.Tree, "=0|\\")]
    [InlineData(Shape.Path, "=0|\\")]
    [InlineData(Shape.Tour, "=0|\\")]
    public void A_written_cover_verifies_when_read_back_even_where_it_passes_other_parts(Shape shape, string? depot)
    {
        int passing = 0;
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            var roads = Instance.FromNetwork(["length"], Enumerable.Range(1, 7)
                .Select(site => ($"={random.Next(Math.Min(site, 3))}|\\", $"={site}|\\", new double[] { random.Next(1, 5) })));
            var problem = Bounded(shape == Shape.Tour ? 24 : 12, shape, "exact") with { Depot = depot };
            var result = Solve(roads, problem);
            passing += result.Parts.Count(part => part.Edges.Length > part.Sites.Length + (depot is null ? -1 : 0)
                + (shape == Shape.Tour ? 1 : 0));
            foreach (string format in (string[])["json", "csv"])
            {
                var cover = CoverReader.Read(
                    new MemoryStream(Encoding.UTF8.GetBytes(Write(result, roads, format))), "f", problem, roads);
                Assert.Empty(Verifier.Check(roads, problem, cover));
                Assert.Equal(result.Parts.Select(part => part.Edges.Length), cover.Parts.Select(part => part.Edges.Count));
            }
        }
        Assert.NotEqual(0, passing);
    }

    [Theory]
    [InlineData(Shape.Tree)]
    [InlineData(Shape.Path)]
    public void An_input_column_named_like_one_of_the_covers_is_not_read_back_as_it(Shape shape)
    {
        var (instance, problem) = (Read("id,x,y,Order #,Via (street)\na,0,0,#1001,High\nb,1,0,#1002,Low"), Bounded(5, shape));
        byte[] table = Encoding.UTF8.GetBytes(Write(Solve(instance, problem), instance, "csv"));
        Assert.Empty(Verifier.Check(instance, problem, CoverReader.Read(new MemoryStream(table), "f", problem, instance)));
    }

    [Fact]
    public void A_result_saved_by_Excel_gets_its_leading_zeros_back()
    {
        var (instance, problem) = (Read("id,x,y\n007,0,0\n008,1,0\n9,2,0"), Bounded(5));
        byte[] workbook = Workbook.FromCsv(Write(Solve(instance, problem), instance, "csv"));
        Assert.Empty(Verifier.Check(instance, problem, CoverReader.Read(new MemoryStream(workbook), "f", problem, instance)));
    }

    [Fact]
    public void GeoJson_has_a_feature_a_part_and_is_cut_at_the_date_line()
    {
        var instance = Read("id,lat,lon\nwest,10,179\neast,14,183\nalone,-50,20");
        var features = JsonElement.Parse(Write(Solve(instance, Bounded(700, Shape.Path)), instance, "geojson"))
            .GetProperty("features");
        Assert.Equal(
            ["""{"type":"MultiLineString","coordinates":[[[179,10],[180,11]],[[-180,11],[-177,14]]]}""",
                """{"type":"Point","coordinates":[20,-50]}"""],
            features.EnumerateArray().Select(feature => feature.GetProperty("geometry").GetRawText()));
        var properties = features[0].GetProperty("properties");
        Assert.Equal(622, properties.GetProperty("distance").GetDouble(), 1.0);
        Assert.Equal((700, 2), (properties.GetProperty("distance_bound").GetInt32(), properties.GetProperty("sites").GetInt32()));
    }

    [Fact]
    public void GeoJson_is_refused_for_points_in_the_plane() => Assert.StartsWith(
        "GeoJSON needs latitudes", Assert.Throws<InputException>(
            () => Write(Solve(Scatter(3), Bounded(9)), Scatter(3), "geojson")).Message, StringComparison.Ordinal);

    [Fact]
    public void A_trees_lines_hold_each_edge_once()
    {
        var tree = new Part(new[] { 0, 1, 2, 3, 4, 5 }, [new(3, 0), new(0, 1), new(2, 0), new(4, 2), new(2, 5)]);
        Assert.Equal(
            tree.Edges.Select(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To))).Order(),
            Lines.Of(tree, Shape.Tree, Scatter(6)).SelectMany(line => line.Zip(line.Skip(1), (a, b) => (Math.Min(a, b), Math.Max(a, b))))
                .Order());
    }
}
