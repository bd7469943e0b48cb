using System.Diagnostics;
using System.Text.Json;
using Coppice.Cli.Clients;
using Coppice.Contracts.Http;
using Coppice.Testing.Processes;

namespace Coppice.Cli.Tests.Clients;

public sealed class ClientTests(Served served) : IClassFixture<Served>, IDisposable
{
    private const string Named = "--algorithm path-min-k";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData($"examples/wind-farm.csv --bound 12km {Named} --format csv")]
    [InlineData($"examples/roads.csv --nodes examples/junctions.csv --weight-columns drive_minutes --bound 20 {Named} --format svg")]
    [InlineData($"Cases/towns-excel.csv --encoding 850 --bound 30 {Named} --format csv")]
    [InlineData($"Cases/degrees-as-xy.csv --bound 40km {Named} --format gpx")]
    [InlineData($"Cases/blank-row.csv --skip-bad-rows --bound 9 {Named} --format kml")]
    [InlineData($"Cases/projected.geojson --coordinates plane --bound 2km {Named} --format csv")]
    [InlineData("Cases/matrix.csv --nodes Cases/stop-values.csv --unit min --service minutes --bound 1h --algorithm exact --format csv")]
    public async Task A_submitted_job_gives_what_solve_does(string arguments) =>
        Assert.Equal((await RunAsync($"solve {arguments}")).Exits(0).Output, (await CallAsync($"submit {arguments}")).Exits(0).Output);

    [Fact]
    public async Task A_shapefile_is_sent_with_its_other_files()
    {
        using (var gdal = Process.Start("ogr2ogr", [scratch["farm.shp"], Beside("Cases/projected.geojson")]))
            await gdal.WaitForExitAsync(TestContext.Current.CancellationToken);
        string arguments = $"{scratch["farm.shp"]} --bound 2km {Named} --format stops.geojson";
        var features = (await CallAsync($"submit {arguments}")).Exits(0).Json.GetProperty("features");
        Assert.Equal((await RunAsync($"solve {arguments}")).Exits(0).Json.GetProperty("features").GetRawText(), features.GetRawText());
        Assert.Contains("\"t2\"", features.GetRawText(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_job_is_followed_by_the_id_that_submit_prints()
    {
        string id = Assert.Single((await CallAsync(
            $"submit - --bound 25 {Named} --name piped", File.ReadAllBytes(Beside("Cases/line.csv")))).Exits(0).Lines);
        Assert.Equal($"{id}  succeeded  piped: 3 parts, heaviest 20, total 24, fewest trees proved\n",
            (await CallAsync($"status {id} --wait")).Exits(0).Output);
        Assert.Equal("succeeded", (await CallAsync($"status {id} --json")).Json.GetProperty("state").GetString());
        Assert.Contains("3 trees cover 6 sites", (await CallAsync($"results {id} --out {scratch["a.json"]}")).Exits(0).Output,
            StringComparison.Ordinal);
        (await RunAsync($"verify Cases/line.csv {scratch["a.json"]} --bound 25")).Exits(0);
        Assert.Contains(id, (await CallAsync("status")).Exits(0).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_sweep_runs_every_combination()
    {
        var run = await CallAsync(
            "submit Cases/line.csv Cases/islands.csv --sweep bound=0.1..0.3:0.1,25 --sweep sites=1..2 --sweep algorithm=exact --wait --json");
        var bounds = run.Exits(0).Lines.Select(
            line => JsonElement.Parse(line).GetProperty("result").GetProperty("parts")[0].GetProperty("bounds"));
        Assert.Equal(
            from file in Enumerable.Range(
                0, 2)
            from bound in new[] { 0.1, 0.2, 0.3, 25 }
            from sites in new[] { 1, 2 }
            select (bound, sites),
            bounds.Select(bound => (bound.GetProperty("distance").GetDouble(), bound.GetProperty("sites").GetInt32())));
        Assert.Contains("16 jobs, 16 succeeded", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_folder_is_uploaded_once_for_each_content_and_a_lost_answer_makes_no_second_batch()
    {
        Directory.CreateDirectory(scratch["in/deeper"]);
        foreach (var (source, name) in new[] { ("line.csv", "a.csv"), ("line.csv", "deeper/b.csv"), ("islands.csv",
            "c.csv"), ("line.csv", "notes.md") })
            File.Copy(Beside($"Cases/{source}"), scratch[$"in/{name}"]);
        await using var proxy = await FlakyProxy.StartAsync(served.Url);

        var run = await RunAsync(
            $"submit {scratch["in"]} --bound 25 {Named} --name flaky --out {scratch["all.jsonl"]} --server {proxy.Url} --api-key {Served.Key}");
        Assert.Contains("1 file passed over", run.Exits(0).Error, StringComparison.Ordinal);
        Assert.Equal((2, 2, 2), (proxy.Calls["instances"], proxy.Calls["batches"], proxy.Calls["results"]));
        Assert.Equal(
            ["a.csv", "c.csv", "b.csv"],
            File.ReadLines(scratch["all.jsonl"])
                .Select(line => Path.GetFileName(JsonElement.Parse(line).GetProperty("name").GetString())));
        Assert.Single((await CallAsync("status")).Lines, line => line.Contains("flaky", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_exit_code_tells_a_script_that_a_job_has_no_cover()
    {
        Assert.Contains("No cover exists", (await CallAsync("submit Cases/line.csv --fleet 20,5 --algorithm exact --wait"))
            .Exits(3).Output, StringComparison.Ordinal);
        var batch = await CallAsync("submit Cases/line.csv Cases/one-site.csv --fleet 20,5 --algorithm exact --wait");
        Assert.EndsWith("2 jobs, 1 succeeded, 1 without a cover\n", batch.Exits(3).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_batch_for_later_can_be_cancelled_and_then_exits_1()
    {
        string submit =
            $"submit Cases/line.csv --sweep bound=1..3 {Named} --start-at {DateTime.UtcNow.AddDays(2):s}Z --idempotency-key later";
        string id = (await CallAsync(submit)).Exits(0).Lines[0];
        Assert.Equal(id, (await CallAsync($"{submit} --json")).Json.GetProperty("id").GetString());
        Assert.Contains("3 queued, to start at", (await CallAsync($"status {id}")).Output, StringComparison.Ordinal);
        Assert.Equal(["Cancelled 3 jobs."], (await CallAsync($"cancel {id}")).Exits(0).Lines);
        Assert.Equal(4, (await CallAsync($"results {id} --wait")).Exits(1).Lines.Length);
        Assert.Equal(["Queued 3 jobs again."], (await CallAsync($"retry {id}")).Exits(0).Lines);
    }

    [Fact]
    public async Task A_schedule_is_made_shown_and_ended()
    {
        string id = (await CallAsync($"submit Cases/line.csv --bound 5 {Named} --cron \"0 2 1 1 *\" --time-zone Europe/London"))
            .Exits(0).Lines[0];
        Assert.EndsWith(
            "1 job at '0 2 1 1 *', Europe/London\n", (await CallAsync($"status {id}")).Exits(0).Output, StringComparison.Ordinal);
        (await CallAsync($"cancel {id}")).Exits(0);
        (await CallAsync($"status {id}")).Refusal();
    }

    [Theory]
    [InlineData($"submit Cases/line.csv Cases/negative.csv --bound 5 {Named}",
        "Cases/negative.csv, line 3: The edge's 'distance' is negative (-2).")]
    [InlineData($"submit Cases/line.csv --bound 5 --depot zz {Named}", "The depot 'zz' is not one of the sites")]
    [InlineData("submit Cases/line.csv --sweep bound=9..1", "'9..1' is not a range")]
    [InlineData("submit Cases/line.csv --sweep seed=1..2000000", "A batch may have at most 1,000,000 jobs.")]
    [InlineData("submit Cases/line.csv --sweep bound=1,2 --out a.svg", "which must be .jsonl or .csv")]
    [InlineData("submit Cases/line.csv --bound 5 --start-at 01/02/2030", "--start-at needs a time such as")]
    [InlineData("submit Cases/line.csv --bound 5 --cron \"* * * * *\" --wait", "--cron repeats without end")]
    [InlineData("status ../workers", "'../workers' is not the id of a job")]
    [InlineData("results j999999999999", "j999999999999")]
    public async Task A_mistake_gets_one_line_and_exit_2(string line, string message) =>
        Assert.Contains(message, (await CallAsync(line)).Refusal(), StringComparison.Ordinal);

    [Fact]
    public async Task A_wrong_key_or_an_absent_server_is_a_failure_in_one_line()
    {
        Assert.Equal("coppice: The server does not accept this API key.",
            (await RunAsync($"status --server {served.Url} --api-key wrong")).Refusal(1));
        Assert.Contains("Start one with 'coppice serve'",
            (await RunAsync($"status --server http://127.0.0.1:{Ports.Free()} --retry-for 0")).Refusal(1), StringComparison.Ordinal);
    }

    [Fact]
    public void The_estimate_follows_the_recent_pace()
    {
        var progress = new BatchProgress();
        Assert.Equal("░░░░░░░░░░░░░░░░░░░░░░░░ 0 of 2,000", Line(0, 0));
        Assert.Equal("████████████░░░░░░░░░░░░ 1,000 of 2,000, about 10 s left", Line(1000, 10));
        Assert.EndsWith("1,100 of 2,000, about 15 min left", Line(1100, 110), StringComparison.Ordinal);

        string Line(int done, int seconds) =>
            progress.Line(new BatchInfo { Id = "b1", Total = 2000, Queued = 2000 - done }, TimeSpan.FromSeconds(seconds));
    }

    private Task<Run> CallAsync(string line, byte[]? input = null) =>
        RunAsync($"{line} --server {served.Url} --api-key {Served.Key}", input);
}
