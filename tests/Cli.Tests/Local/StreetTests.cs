using System.Text;
using System.Text.Json;
using System.Xml.Linq;

namespace Coppice.Cli.Tests.Local;

/// <summary>Tours and paths that cover edges, from the command line and back through its files.</summary>
public sealed class StreetTests : IDisposable
{
    private const string Town = "examples/town.osm --cover edges --required residential";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("trails.csv --shape tour", 9)]
    [InlineData("trails.csv --shape path", 7)]
    [InlineData("trails.csv --shape tour --required required", 4)]
    [InlineData("crescent.csv --shape tour", 11)]
    [InlineData("one-way-streets.csv --shape tour --directed", 8)]
    public async Task One_walk_of_a_case_is_optimal_and_verified(string question, double total)
    {
        question = $"Cases/{question} --cover edges --parts 1";
        var run = (await RunAsync($"solve {question} --json")).Exits(0);

        Assert.Equal("optimal", run.Json.GetProperty("status").GetString());
        Assert.Equal(total, run.Json.GetProperty("totalWeight").GetDouble());
        (await RunAsync($"verify {question} -", Encoding.UTF8.GetBytes(run.Output))).Exits(0);
    }

    [Theory]
    [InlineData($"{Town} --shape tour --bound 8km")]
    [InlineData($"{Town} --shape path --parts 3 --travel foot --depot 66 --depot 82 --service 50m")]
    [InlineData("examples/roads.csv --cover edges --shape tour --depot J01 --bound 30km --bound drive_minutes=60 --skip-unreachable")]
    [InlineData("Cases/crescent.csv --cover edges --shape tour --bound sites=1")]
    public async Task A_cover_is_verified_and_started_from_in_each_format_that_is_read_back(string question)
    {
        string[] files = [scratch["a.json"], scratch["a.csv"], scratch["a.xlsx"]];
        var first = (await RunAsync($"solve {question} --iterations 1000 --json --out {string.Join(" --out ", files)}")).Exits(0);
        string objective = first.Json.GetProperty("objective").GetString()!;
        foreach (string file in files)
        {
            Assert.StartsWith("Valid: ", (await RunAsync($"verify {question} {file}")).Exits(0).Output, StringComparison.Ordinal);
            var again = (await RunAsync($"solve {question} --start {file} --iterations 0 --json")).Exits(0);
            Assert.InRange(again.Json.GetProperty(objective).GetDouble(), 0, first.Json.GetProperty(objective).GetDouble() * (1 + 1e-9));
        }
    }

    [Fact]
    public async Task Every_output_tells_served_streets_from_passed_ones()
    {
        string[] kinds = ["csv", "geojson", "stops.geojson", "gpx", "kml", "svg", "html"];
        string outputs = string.Join(' ', kinds.Select(kind => $"--out {scratch[$"a.{kind}"]}"));
        var result = (await RunAsync($"solve {Town} --shape tour --parts 1 --iterations 500 --json {outputs}")).Exits(0).Json;
        string Read(string kind) => File.ReadAllText(scratch[$"a.{kind}"]);

        var part = result.GetProperty("parts")[0];
        string[] roles = [.. part.GetProperty("served").EnumerateArray().Select(served => served.GetBoolean() ? "served" : "passed")];
        Assert.Equal(Texts(part, "sites"), Texts(part, "edgeIds").Where((_, edge) => roles[edge] == "served"));
        Assert.Contains("passed", roles);
        var travel = result.GetProperty("travel");
        double passed = travel.GetProperty("passed").GetDouble();
        Assert.Equal(result.GetProperty("totalWeight").GetDouble(), travel.GetProperty("served").GetDouble() + passed, 1e-9);

        var lines = JsonElement.Parse(Read("stops.geojson")).GetProperty("features").EnumerateArray().Skip(1)
            .Select(feature => feature.GetProperty("properties")).ToList();
        Assert.Equal(roles, lines.Select(line => line.GetProperty("role").GetString()));
        Assert.Equal(
            passed,
            lines.Where((_, edge) => roles[edge] == "passed").Sum(line => double.Parse(line.GetProperty("distance").GetString()!, null)),
            1e-9);
        Assert.Equal(
            roles,
            XDocument.Parse(Read("gpx")).Descendants().Where(each => each.Name.LocalName == "type" && each.Parent!.Name.LocalName == "rtept")
                .Select(type => type.Value));
        Assert.Equal(passed, JsonElement.Parse(Read("geojson")).GetProperty("features")[0].GetProperty("properties")
            .GetProperty("distance_passed").GetDouble());
        Assert.Contains("part_served,part_passed", Read("csv"), StringComparison.Ordinal);
        Assert.Contains("<name>Tour 1, passed</name>", Read("kml"), StringComparison.Ordinal);
        Assert.Contains("class=\"passed\"", Read("svg"), StringComparison.Ordinal);
        Assert.Contains("\"passed\":[[", Read("html"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--required lit", "x z")]
    [InlineData("--required kind=lane,Road", "y z")]
    [InlineData("--required doors", "y")]
    public async Task Edges_are_required_by_a_column_of_text_or_numbers(string option, string served)
    {
        const string table = "id,from,to,distance,doors,kind,lit\nx,a,b,1,0,path,yes\ny,b,c,1,4,lane,FALSE\nz,c,a,1,0,road,true\nw,a,c,2,0,,\n";
        var run = await RunAsync($"solve - --cover edges --shape tour --parts 1 --json {option}", Encoding.UTF8.GetBytes(table));
        Assert.Equal(served.Split(' '), Texts(run.Exits(0).Json.GetProperty("parts")[0], "sites").Order());
    }

    [Fact]
    public async Task Edges_that_share_an_id_are_known_by_their_rows()
    {
        var run = await RunAsync("solve - --cover edges --shape path --parts 1 --json", "id,from,to,distance\nx,a,b,1\nx,b,c,1\n"u8.ToArray());
        Assert.Equal(["1", "2"], Texts(run.Exits(0).Json.GetProperty("parts")[0], "sites").Order());
        Assert.Contains("Several edges have the id 'x'", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("examples/wind-farm.csv --shape tour", "--cover edges needs a network, and this input is points")]
    [InlineData("examples/town-stops.csv --roads examples/town.osm --shape tour", "--cover edges covers roads, not stops")]
    [InlineData("Cases/trails.csv", "give --shape tour, path or district")]
    [InlineData("Cases/trails.csv --shape tour --required lit", "The edges have no column 'lit'")]
    [InlineData("examples/town.osm --shape tour --required motorway", "No edge has 'motorway' for its highway")]
    [InlineData("Cases/trails.csv --shape tour --capacity distance=3", "'distance' is a weight, which takes --bound")]
    [InlineData("Cases/trails.csv --shape tour --algorithm k-tours", "k-tours does not cover edges")]
    [InlineData("examples/town.osm --shape tour --algorithm exact", "exact covers at most 14 edges")]
    public async Task A_mistake_gets_one_line(string question, string words) =>
        Assert.Contains(words, (await RunAsync($"solve {question} --cover edges --parts 2")).Refusal(), StringComparison.Ordinal);

    private static string[] Texts(JsonElement part, string name) => [.. part.GetProperty(name).EnumerateArray().Select(id => id.GetString()!)];
}
