using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;
using Coppice.Testing.Processes;

namespace Coppice.Cli.Tests.Local;

public sealed class SolveTests : IDisposable
{
    private const string Farm = "solve examples/wind-farm.csv --bound 12km --algorithm path-min-k";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task With_no_option_it_prints_the_count_the_bound_the_gap_and_the_loads()
    {
        var run = (await RunAsync("solve Cases/line.csv --bound 25 --algorithm exact")).Exits(0);
        Assert.Equal(
            ["line.csv: 3 trees cover 6 sites", "  Count        3", "  Heaviest     20", "  Total        24", "  Lower bound  3 trees",
                "  Gap          none: fewest trees proved"],
            run.Lines[..6]);
        Assert.Contains(run.Lines, line => line.EndsWith("3  20 of 25  ████████████████░░░░", StringComparison.Ordinal));
        Assert.Empty(run.Error);
    }

    [Fact]
    public async Task Each_file_is_written_by_its_extension_and_nothing_else_is_left()
    {
        Dictionary<string, string> beginnings = new()
        {
            ["a.json"] = "{\n  \"format\": 1",
            ["a.CSV"] = "id,part,parent,latitude",
            ["a.stops.geojson"] = "{\"type\":\"FeatureCollection\"",
            ["a.gpx"] = "<?xml",
            ["a.xlsx"] = "PK",
            ["a.geojson"] = "{\"type\":\"FeatureCollection\"",
            ["a.svg"] = "<svg",
            ["a.html"] = "<!doctype html>",
        };
        var run = (await RunAsync($"{Farm} --json {string.Concat(beginnings.Keys.Select(name => $" --out {scratch[name]}"))}"))
            .Exits(0);
        Assert.All(beginnings, file => Assert.StartsWith(file.Value, File.ReadAllText(scratch[file.Key]), StringComparison.Ordinal));
        Assert.Equal(run.Output, File.ReadAllText(scratch["a.json"]));
        Assert.Equal(beginnings.Count, Directory.GetFileSystemEntries(scratch.Path).Length);
    }

    [Fact]
    public async Task A_write_that_fails_leaves_the_earlier_file()
    {
        File.WriteAllText(scratch["a.csv"], "earlier");
        await Assert.ThrowsAsync<FailureException>(() => Files.WriteAsync(scratch["a.csv"], stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device");
        }));
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(scratch.Path))));
    }

    [Fact]
    public async Task The_input_is_never_replaced_even_through_a_link()
    {
        File.Copy(Beside("Cases/line.csv"), scratch["sites.csv"]);
        File.CreateSymbolicLink(scratch["link.csv"], "sites.csv");
        Assert.Contains("would replace the input", (await RunAsync(
            $"solve {scratch["sites.csv"]} --bound 5 --out {scratch["link.csv"]}")).Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Gzip_on_standard_input_gives_the_same_cover_as_the_file()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(File.ReadAllBytes(Beside("examples/wind-farm.csv")));
        var piped = await RunAsync("solve - --bound 12000m --algorithm path-min-k --format csv", packed.ToArray());
        Assert.Equal((await RunAsync($"{Farm} --format csv")).Exits(0).Output, piped.Exits(0).Output);
    }

    [Fact]
    public async Task Verify_lists_each_violation_of_an_edited_table()
    {
        const string options = "--shape path --bound 25";
        (await RunAsync($"solve Cases/line.csv {options} --algorithm exact --out {scratch["plan.csv"]}")).Exits(0);
        Assert.StartsWith("Valid: 3 paths",
            (await RunAsync($"verify Cases/line.csv {scratch["plan.csv"]} {options}")).Exits(0).Output, StringComparison.Ordinal);

        File.WriteAllText(scratch["plan.csv"], "ID;Part;Order\nb;1;1,5\nd;1;9\na;1;1\nb;2;1\nzz;2;2\ne;3;1\nf;;\n");
        var run = (await RunAsync($"verify Cases/line.csv {scratch["plan.csv"]} {options}")).Exits(1);
        Assert.All(["'zz'", "'b'", "'c'", "'f'", "100"],
            culprit => Assert.Contains(run.Lines, line => line.Contains(culprit, StringComparison.Ordinal)));
        Assert.Equal($"Not valid: {run.Lines.Length - 1} violations.", run.Lines[^1]);
    }

    [Fact]
    public async Task Inspect_shows_how_a_file_was_understood()
    {
        string[] lines = (await RunAsync("inspect Cases/towns-excel.csv")).Exits(0).Lines;
        Assert.All(
            ["  Encoding      windows-1252", "  Delimiter     semicolon", "  Decimal mark  comma", "  Latitude      Lat",
                "  Sites         3: München, Fürstenfeldbruck, Köln"],
            line => Assert.Contains(line, lines));
        Assert.Contains("  Edges         3, in 2 connected pieces", (await RunAsync("inspect Cases/islands.csv")).Lines);
    }

    [Theory]
    [InlineData("slove x", "There is no command 'slove'. Did you mean solve?")]
    [InlineData("solve", "solve needs FILE. See 'coppice solve --help'.")]
    [InlineData("solve Cases/line.csv --bounds 5", "There is no option --bounds. Did you mean --bound?")]
    [InlineData("solve --fast Cases/line.csv --bound 5", "There is no option --fast.")]
    [InlineData("submit Cases/line.csv --bound 5 --fast", "There is no option --fast.")]
    [InlineData("solve Cases/line.csv", "No bound is given")]
    [InlineData("solve Cases/line.csv --bound", "Required argument missing for option: '--bound'.")]
    [InlineData("solve Cases/line.csv --bound 1,5", "'1,5' is not a bound")]
    [InlineData("solve Cases/line.csv --bound -5", "not negative")]
    [InlineData("solve Cases/line.csv --bound 5 --bound 6", "The main weight is given twice in bounds.")]
    [InlineData("solve Cases/line.csv --bound 5 --shape star", "The shape must be tree, path, tour or district, not 'star'.")]
    [InlineData("solve Cases/line.csv --fleet 5x", "'5x' is not part of a fleet")]
    [InlineData("solve Cases/line.csv --bound 5 --time-limit soon", "'soon' is not a time limit")]
    [InlineData("solve Cases/line.csv --bound 5 --threads 0", "at least 1")]
    [InlineData("solve Cases/line.csv --bound 5 --out a.pdf", "a.pdf: --out takes its format from the extension")]
    [InlineData("solve Cases/line.csv --bound 5 --out nowhere/a.csv", "nowhere/a.csv: There is no such folder.")]
    [InlineData("solve Cases/line.csv --bound 5 --format geojson", "GeoJSON needs latitudes and longitudes")]
    [InlineData("solve Cases/line.csv --bound 5 --json --format csv", "Give --json or --format, not both.")]
    [InlineData("solve Cases/line.csv --bound 5 --start Cases/towns.csv", "towns.csv: This is not a result")]
    [InlineData("solve missing.csv --bound 5", "missing.csv: There is no such file.")]
    [InlineData("solve Cases/ --bound 5", "This is a folder, not a file.")]
    [InlineData("solve - --bound 5", "standard input: The file is empty.")]
    [InlineData("verify Cases/line.csv Cases/shared-hub.json --bound 5",
        "shared-hub.json: This is not a result: it has no list of 'parts'.")]
    public async Task A_mistake_gets_one_line_and_exit_2(string line, string message) =>
        Assert.Contains(message, (await RunAsync(line)).Refusal(), StringComparison.Ordinal);

    /// <summary>util-linux's <c>script</c> gives the process a terminal, and passes the keystroke on as a terminal would.</summary>
    [Fact]
    public async Task In_a_terminal_it_shows_the_count_live_and_Ctrl_C_keeps_the_best_so_far()
    {
        var random = new Random(1);
        File.WriteAllLines(
            scratch["sites.csv"], ["x,y", .. Enumerable.Range(0, 1000).Select(_ => $"{random.Next(1000)},{random.Next(1000)}")]);
        string command =
            $"exec '{CoppiceProcess.Executable}' solve sites.csv --bound 200 --time-limit 10min --threads 1 --out cover.json";
        using var process = Process.Start(new ProcessStartInfo("script", ["-qefc", command, "/dev/null"])
        {
            WorkingDirectory = scratch.Path,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["TERM"] = "xterm", ["SHELL"] = "/bin/sh" },
        })!;
        using var limit = new CancellationTokenSource(Wait.Limit);
        try
        {
            while (await process.StandardOutput.ReadLineAsync(limit.Token) is { } line
                && !line.Contains("lower bound", StringComparison.Ordinal))
            {
            }
            await process.StandardInput.WriteAsync('\u0003');
            Assert.Contains("cover 1,000 sites", await process.StandardOutput.ReadToEndAsync(limit.Token), StringComparison.Ordinal);
            await process.WaitForExitAsync(limit.Token);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
        Assert.Equal(0, process.ExitCode);
        Assert.InRange(JsonElement.Parse(File.ReadAllText(scratch["cover.json"])).GetProperty("seconds").GetDouble(), 0, 599);
        (await RunAsync($"verify {scratch["sites.csv"]} {scratch["cover.json"]} --bound 200")).Exits(0);
    }
}
