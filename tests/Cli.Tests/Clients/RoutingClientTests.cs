using System.Text.Json;

namespace Coppice.Cli.Tests.Clients;

public sealed class RoutingClientTests(Served served) : IClassFixture<Served>, IDisposable
{
    private const string Vans = "examples/deliveries.csv --shape tour --depot north --depot south --iterations 500";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData($"{Vans} --capacity 40 --per-depot vans --bound 45km --skip-unreachable --minimise total")]
    [InlineData($"{Vans} --parts 4 --weight weight_kg")]
    [InlineData("Cases/one-way-ring.json --shape tour --depot 1 --bound 5 --directed --iterations 100")]
    [InlineData("Cases/toll-or-detour.csv --bound length=5 --bound toll=5 --iterations 100")]
    [InlineData("Cases/spur.csv --visit Cases/spur-stops.csv --bound 9 --iterations 100")]
    [InlineData("examples/town-stops.csv --roads examples/town.osm --travel bike --shape tour --depot yard --bound 8km --iterations 500")]
    [InlineData("examples/town.osm --cover edges --required residential --shape tour --depot 66 --bound 9km --iterations 500")]
    [InlineData("Cases/header-limits.vrp --iterations 100")]
    public async Task A_server_gives_the_cover_that_solve_does(string question) => Assert.Equal(
        (await RunAsync($"solve {question} --format csv")).Exits(0).Output, (await CallAsync($"submit {question} --format csv")).Exits(0).Output);

    [Fact]
    public async Task The_status_of_a_stated_problem_speaks_of_tours()
    {
        string id = Assert.Single((await CallAsync("submit Cases/header-limits.vrp --minimise count --algorithm exact")).Exits(0).Lines);
        Assert.EndsWith("total 68, fewest tours proved\n", (await CallAsync($"status {id} --wait")).Exits(0).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_table_to_start_from_keeps_its_depots_on_the_way_to_a_server()
    {
        File.WriteAllText(scratch["start.csv"], "id,part,order,depot\nwest,depot,,\neast,depot,,\na,1,1,west\nb,2,1,east\n");
        File.WriteAllText(scratch["sites.csv"], "id,x,y\nwest,0,0\neast,9,0\na,1,0\nb,8,0\n");
        string question = $"{scratch["sites.csv"]} --shape tour --depot west --depot east --bound 5 --start {scratch["start.csv"]}";
        string id = Assert.Single((await CallAsync($"submit {question}")).Exits(0).Lines);
        var start = (await CallAsync($"status {id} --json")).Json.GetProperty("problem").GetProperty("start");
        Assert.Equal(["west", "east"], start.GetProperty("parts").EnumerateArray().Select(part => part.GetProperty("depot").GetString()));
    }

    [Theory]
    [InlineData("--sweep capacity=40..60:20", """{"demand":40} {"demand":60}""")]
    [InlineData("--capacity weight_kg=1 --sweep capacity=800,900", """{"weight_kg":800} {"weight_kg":900}""")]
    [InlineData("--capacity 40 --sweep capacity=weight_kg=800,900", """{"demand":40,"weight_kg":800} {"demand":40,"weight_kg":900}""")]
    public async Task A_sweep_varies_a_capacity(string options, string limits) =>
        Assert.Equal(limits, BoundsOfEachJob(await CallAsync($"submit {Vans} {options} --wait --json")));

    [Fact]
    public async Task A_weight_that_is_called_capacity_has_its_bound_swept()
    {
        File.WriteAllText(scratch["pipes.csv"], "from,to,capacity\na,b,3\n");
        var run = await CallAsync($"submit {scratch["pipes.csv"]} --algorithm exact --sweep capacity=2,4 --wait --json");
        Assert.Equal("""{"capacity":2} {"capacity":4}""", BoundsOfEachJob(run));
    }

    private static string BoundsOfEachJob(Run run) => string.Join(' ', run.Exits(0).Lines.Select(
        line => JsonElement.Parse(line).GetProperty("result").GetProperty("parts")[0].GetProperty("bounds").GetRawText()));

    private Task<Run> CallAsync(string line) => RunAsync($"{line} --server {served.Url} --api-key {Served.Key}");
}
