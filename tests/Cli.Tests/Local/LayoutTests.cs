namespace Coppice.Cli.Tests.Local;

/// <summary>Districts and cables, from the command line and back through its files.</summary>
public sealed class LayoutTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("trails.csv --cover edges --shape district --bound 4", 2, 7)]
    [InlineData("trails.csv --cover edges --shape district --bound 4 --required required", 1, 4)]
    [InlineData("cross.csv --bound 10 --shape district", 3, 10)]
    [InlineData("cross.csv --bound 10 --algorithm exact", 2, 20)]
    public async Task A_case_gives_its_count_and_total(string question, int count, double total)
    {
        var json = (await RunAsync($"solve Cases/{question} --json")).Exits(0).Json;

        Assert.Equal((count, total), (json.GetProperty("count").GetInt32(), json.GetProperty("totalWeight").GetDouble()));
    }

    [Theory]
    [InlineData("examples/wind-farm.csv --depot base --no-crossing --bound sites=9 --minimise total")]
    [InlineData("examples/deliveries.csv --depot north --depot south --per-depot vans --no-crossing --capacity demand=50")]
    [InlineData("examples/deliveries.csv --depot north --depot south --shape district --parts 4 --weight demand")]
    [InlineData("examples/town-stops.csv --roads examples/town.osm --shape district --parts 4")]
    [InlineData("examples/town.osm --cover edges --shape district --parts 4 --required highway=residential --skip-unreachable")]
    [InlineData("examples/roads.csv --cover edges --shape district --bound 15km")]
    public async Task A_cover_is_verified_and_started_from_in_each_format_that_is_read_back(string question)
    {
        string[] files = [scratch["a.json"], scratch["a.csv"], scratch["a.xlsx"]];
        var first = (await RunAsync($"solve {question} --iterations 500 --json --out {string.Join(" --out ", files)}")).Exits(0).Json;
        foreach (string file in files)
        {
            (await RunAsync($"verify {question} {file}")).Exits(0);
            var again = (await RunAsync($"solve {question} --iterations 0 --json --start {file}")).Exits(0).Json;
            string objective = first.GetProperty("objective").GetString()!;
            Assert.InRange(again.GetProperty(objective).GetDouble(), 0, first.GetProperty(objective).GetDouble() * (1 + 1e-9));
        }
    }

    [Theory]
    [InlineData("examples/roads.csv --bound 9 --no-crossing", "--no-crossing needs coordinates")]
    [InlineData("examples/town.osm --bound 9 --no-crossing", "this input is a network")]
    [InlineData("examples/roads.csv --bound 9 --shape district --directed", "a district is not travelled one way")]
    [InlineData("examples/deliveries.csv --bound demand=30 --shape district", "--capacity demand=LIMIT")]
    public async Task A_mistake_gets_one_line(string question, string line) =>
        Assert.Contains(line, (await RunAsync($"solve {question}")).Refusal(), StringComparison.Ordinal);
}
