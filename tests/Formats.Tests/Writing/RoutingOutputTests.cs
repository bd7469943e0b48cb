using System.Text;
using System.Xml.Linq;
using Coppice.Formats.Problems;

namespace Coppice.Formats.Tests.Writing;

/// <summary>Several depots, skipped sites, capacities and edge ids, in what is written and what is read back.</summary>
public class RoutingOutputTests
{
    private const string TwoYards = """{"shape":"tour","depots":["w","<e>"],"bounds":20,"capacities":9,"skipUnreachable":true,"algorithm":"exact"}""";

    private static readonly Instance Sites = Read("id,x,y,demand,depot\nw,0,0,0,\n<e>,50,0,0,\na,3,0,4,p\nb,4,0,4,q\nc,53,0,4,r\nfar,25,90,1,s\n");

    [Fact]
    public void The_CSV_names_each_depot_and_each_skipped_site_with_its_reason()
    {
        var result = Solve(Sites, ProblemJson.Read(TwoYards));
        string[] lines = Write(result, Sites, "csv").TrimEnd().Split("\r\n");
        Assert.Equal("\uFEFFid,part,order,depot,x,y,demand,input_depot,part_distance,part_demand,reason", lines[0]);
        Assert.Equal(["w,depot,,,0,0,0,,,,", "<e>,depot,,,50,0,0,,,,"], lines[1..3]);
        Assert.Single(lines, line => line.EndsWith(",1,<e>,53,0,4,r,6,4,", StringComparison.Ordinal));
        Assert.StartsWith("far,skipped,,,25,90,1,s,,,", lines[^1], StringComparison.Ordinal);
        Assert.Contains(result.Skipped[0].Reason, lines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void The_summary_and_the_pictures_show_the_total_every_depot_and_each_skipped_site()
    {
        var result = Solve(Sites, ProblemJson.Read(TwoYards));
        string summary = Write(result, Sites, "txt");
        Assert.StartsWith("Cover: 2 tours cover 3 sites from w and <e>; 1 skipped\n", summary, StringComparison.Ordinal);
        Assert.Matches(@"(?s)Total +14\n.* w +2 +8 of 20 +8 of 9 .*Skipped far: ", summary);

        var marks = XDocument.Parse(Write(result, Sites, "svg")).Descendants().ToLookup(mark => (string?)mark.Attribute("class"), mark => mark.Value);
        Assert.Equal(["w", "<e>"], marks["depot"]);
        Assert.Equal([$"far: {result.Skipped[0].Reason}"], marks["skipped"]);

        string report = Write(result, Sites, "html");
        Assert.Matches("(?s)<dt>Total</dt><dd>14</dd>.*<li>far: .*<td>&lt;e&gt;", report);
        Assert.DoesNotContain("<e>", report, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"parts":1,"weight":"stay_min"}""", @"Heaviest +30 min\n +Total stay_min +30 min\n +Total distance +5 km\n")]
    [InlineData("""{"capacities":{"duration":9}}""", @" 3 of 9  ")]
    [InlineData("""{"bounds":{"duration":9},"speed":5,"service":{"duration":"duration"}}""", @" 4 of 9 h  ")]
    public void A_column_of_the_sites_has_its_own_unit(string problem, string shown)
    {
        var instance = Read("id,x_km,y_km,stay_min,duration\na,0,0,10,1\nb,3,4,20,2\n");
        Assert.Matches(shown, Write(Solve(instance, ProblemJson.Read(problem) with { Algorithm = "exact" }), instance, "txt"));
    }

    [Fact]
    public void A_row_that_is_moved_to_another_part_takes_the_depot_of_that_part()
    {
        const string Head = "id,part,order,depot\nw,depot,,\n<e>,depot,,\n";
        var moved = Assert.Single(ReadCover($"{Head}c,1,1,<e>\na,1,2,w\nb,1,3,w\nfar,skipped,,\n", Sites, TwoYards).Parts);
        Assert.Equal(("w", ("w", "c"), ("b", "w")), (moved.Depot, moved.Edges[0], moved.Edges[^1]));
        Assert.Equal(
            "r, line 5: Part '1' names the depots '<e>' and 'w' equally often; it can have one.",
            Assert.Throws<InputException>(() => ReadCover($"{Head}c,1,1,<e>\na,1,2,w\n", Sites, TwoYards)).Message);
    }

    [Fact]
    public void A_site_that_could_be_served_cannot_be_called_skipped()
    {
        var cover = ReadCover("id,part,order,depot\na,1,1,w\nb,1,2,w\nc,skipped,,\nfar,skipped,,\n", Sites, TwoYards);
        Assert.Equal(["Site 'c' is in no part."], Verifier.Check(Sites, ProblemJson.Read(TwoYards), cover));
    }

    [Fact]
    public void A_depot_that_is_given_by_name_is_read_back_by_its_id_and_a_column_of_the_input_is_not_taken_for_it()
    {
        const string Named = """{"shape":"tour","depot":"Yard","bounds":20,"algorithm":"exact"}""";
        var instance = Read("id,name,x,y,depot\n7,Yard,0,0,no\n8,Shop,3,0,no\n");
        var cover = ReadCover(Write(Solve(instance, ProblemJson.Read(Named)), instance, "csv"), instance, Named);
        Assert.Equal([("7", "8"), ("8", "7")], cover.Parts[0].Edges);
    }

    [Theory]
    [InlineData("tree", "csv")]
    [InlineData("path", "csv")]
    [InlineData("tour", "csv")]
    [InlineData("tour", "json")]
    public void Edge_ids_come_back_with_their_edges(string shape, string format)
    {
        string problem = $$"""{"shape":"{{shape}}","bounds":{"length":20,"toll":5},"algorithm":"exact"}""";
        var instance = Read("id,from,to,length,toll\nfast,a,b,1,9\nfr|ee,a,b,2,0\nlane,b,c,1,0\nspur,b,d,1,0\n");
        var cover = ReadCover(Write(Solve(instance, ProblemJson.Read(problem)), instance, format), instance, problem);
        Assert.Equal(["fr|ee", "lane", "spur"], Assert.Single(cover.Parts).EdgeIds!.Distinct().Order(StringComparer.Ordinal));
        Assert.Empty(Verifier.Check(instance, ProblemJson.Read(problem), cover));
    }

    [Fact]
    public void A_false_total_is_a_violation()
    {
        string json = Write(Solve(Sites, ProblemJson.Read(TwoYards)), Sites, "json")
            .Replace("\"totalWeight\": 14", "\"totalWeight\": 13", StringComparison.Ordinal);
        var cover = ReadCover(json, Sites, TwoYards);
        Assert.Equal(["The total is given as 13, but it is 14."], Verifier.Check(Sites, ProblemJson.Read(TwoYards), cover));
    }

    private static SavedCover ReadCover(string text, Instance instance, string problem) =>
        CoverReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "r", ProblemJson.Read(problem), instance);
}
