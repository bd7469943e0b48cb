using System.Text.Json;

namespace Coppice.Cli.Tests.Clients;

public sealed class EditTests(Served served) : IClassFixture<Served>, IDisposable
{
    private const string Rounds = "examples/town-stops.csv --roads examples/town.osm --shape tour --depot yard --bound sites=15 --iterations 500";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task An_edit_is_a_new_job_that_names_the_old_and_verifies()
    {
        string id = await SubmitAsync();
        string[][] before = await PartsAsync(id);
        string edited = Assert.Single((await CallAsync($"edit {id} --move {before[0][0]}={before.Length + 1}")).Exits(0).Lines);

        Assert.Equal([before[0][1..], .. before[1..], [before[0][0]]], await PartsAsync(edited));
        Assert.Equal(before, await PartsAsync(id));
        Assert.Equal(id, (await CallAsync($"status {edited} --json")).Json.GetProperty("problem").GetProperty("start").GetProperty("job")
            .GetString());
        (await CallAsync($"results {edited} --out {scratch["edited.json"]}")).Exits(0);
        (await RunAsync($"verify {Rounds.Replace(" --iterations 500", "", StringComparison.Ordinal)} {scratch["edited.json"]}")).Exits(0);

        string searched = Assert.Single((await CallAsync($"edit {edited} --lock 2")).Exits(0).Lines);
        string[][] after = await PartsAsync(searched);
        Assert.Equal(before.Length, after.Length);
        Assert.Equal(before[1], after[1]);
    }

    [Fact]
    public async Task An_edit_that_breaks_a_bound_is_refused_unless_it_is_searched_again()
    {
        string id = await SubmitAsync();
        string moves = string.Join(' ', (await PartsAsync(id))[1].Skip(1).Select(site => $"--move {site}=1"));

        Assert.Contains("The edited cover is not valid.", (await CallAsync($"edit {id} {moves}")).Exits(2).Error, StringComparison.Ordinal);
        Assert.All(await PartsAsync((await CallAsync($"edit {id} {moves} --search")).Exits(0).Lines[0]), part => Assert.InRange(part.Length, 1, 15));
    }

    [Fact]
    public async Task Each_format_gives_one_part_alone()
    {
        string id = await SubmitAsync();
        string[][] parts = await PartsAsync(id);
        Assert.Equal([parts[1]], await PartsAsync($"{id} --part 2"));
        foreach (string format in (string[])["csv", "geojson", "gpx", "kml"])
        {
            string text = (await CallAsync($"results {id} --part 2 --format {format}")).Exits(0).Output;
            Assert.All(parts[1], site => Assert.Contains(site, text, StringComparison.Ordinal));
            Assert.DoesNotMatch($"[\">\n]({string.Join('|', parts[0])})[\"<,]", text);
        }
        Assert.Contains("<title>2: ", (await CallAsync($"results {id} --part 2 --format svg")).Exits(0).Output, StringComparison.Ordinal);
        Assert.Contains("Tour 2 covers", (await CallAsync($"results {id} --part 2 --format html")).Exits(0).Output, StringComparison.Ordinal);
        (await CallAsync($"results {id} --part 2 --out {scratch["two.xlsx"]}")).Exits(0);
        Assert.Contains("no part 99", (await CallAsync($"results {id} --part 99")).Exits(2).Error, StringComparison.Ordinal);
    }

    private async Task<string> SubmitAsync() => Assert.Single((await CallAsync($"submit {Rounds}")).Exits(0).Lines);

    private async Task<string[][]> PartsAsync(string id) =>
    [
        .. (await CallAsync($"results {id} --wait --json")).Exits(0).Json.GetProperty("parts").EnumerateArray()
            .Select(part => part.GetProperty("sites").Deserialize<string[]>()!),
    ];

    private Task<Run> CallAsync(string line) => RunAsync($"{line} --server {served.Url} --api-key {Served.Key}");
}
