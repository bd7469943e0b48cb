using System.Text;

namespace Coppice.Cli.Tests.Local;

public sealed class RoadTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("spur.csv --visit Cases/spur-stops.csv --bound 9", 9)]
    [InlineData("spur.csv --visit Cases/spur-stops.csv --bound 12 --shape path", 12)]
    [InlineData("spur.csv --visit Cases/spur-stops.csv --bound 12 --algorithm path-min-k", 9)]
    [InlineData("lines.geojson --bound 9", 1.366)]
    [InlineData("street-edges.csv --nodes Cases/street-nodes.csv --bound 1km", 202.7)]
    [InlineData("pgrouting.csv --bound 20", 15)]
    public async Task A_network_has_one_part_of_the_expected_weight(string question, double total)
    {
        var run = (await RunAsync($"solve Cases/{question} --json")).Exits(0);
        Assert.Equal(1, run.Json.GetProperty("count").GetInt32());
        Assert.Equal(total, run.Json.GetProperty("totalWeight").GetDouble(), 3);
        (await RunAsync($"verify Cases/{question} -", Encoding.UTF8.GetBytes(run.Output))).Exits(0);
    }

    [Theory]
    [InlineData("--visit", "id,demand\na,2\nb,2\nc,3\n", "")]
    [InlineData("--nodes", "id,demand\na,2\nb,2\nc,3\nhub,0\nfar,\n", "--required demand")]
    public async Task The_table_that_chooses_the_sites_gives_their_demands(string option, string table, string more)
    {
        File.WriteAllText(scratch["sites.csv"], table);
        var run = await RunAsync($"solve Cases/spur.csv {option} {scratch["sites.csv"]} {more} --capacity 4 --json");
        Assert.Equal([4, 3], run.Exits(0).Json.GetProperty("parts").EnumerateArray()
            .Select(part => part.GetProperty("weights").GetProperty("demand").GetInt32()));
    }

    [Theory]
    [InlineData("--shape tour --depot yard --parts 3 --algorithm k-tours", "json")]
    [InlineData("--shape tour --depot yard --capacity parcels=60 --bound duration=20min --minimise total --iterations 500", "csv")]
    [InlineData("--shape path --bound 3km --travel foot --iterations 500", "csv")]
    [InlineData("--bound 3km --travel bike --iterations 500", "csv")]
    public async Task A_cover_on_roads_passes_verify(string options, string format)
    {
        string question = $"examples/town-stops.csv --roads examples/town.osm {options}";
        var run = (await RunAsync($"solve {question} --format {format}")).Exits(0);
        (await RunAsync($"verify {question} -", Encoding.UTF8.GetBytes(run.Output))).Exits(0);
    }
}
