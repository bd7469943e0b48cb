using System.IO.Compression;
using System.Net;
using System.Reflection.PortableExecutable;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Coppice.Deploy.Tests.Packages;

public sealed partial class ToolTests(Release release)
{
    [Fact]
    public async Task The_published_executable_is_compiled_ahead_of_time()
    {
        string folder = Path.GetDirectoryName(await release.Published)!;

        Assert.True(IsPrecompiled(Path.Combine(folder, "Coppice.Solvers.dll")));
    }

    [Fact]
    public async Task Other_platforms_get_a_portable_tool_that_solves_a_file()
    {
        using var tool = new Scratch();
        foreach (string name in (string[])["coppice", "coppice.any"])
            ZipFile.ExtractToDirectory(Path.Combine(await release.Packages, $"{name}.{Repository.Version}.nupkg"), tool[name]);
        string settings = Directory.GetFiles(tool["coppice"], "DotnetToolSettings.xml", SearchOption.AllDirectories).Single();
        var shell = new Shell(tool["coppice.any/tools/net10.0/any"]);

        Assert.Contains("RuntimeIdentifier=\"any\" Id=\"coppice.any\"", File.ReadAllText(settings), StringComparison.Ordinal);
        Assert.DoesNotContain(Directory.GetFiles(tool["coppice.any/tools/net10.0/any"], "Coppice.*.dll"), IsPrecompiled);
        await shell.RunAsync("dotnet", "coppice.dll", "solve", ExampleOutput.WindFarm, "--bound", "12km", "--time-limit", "0");
    }

    [Fact]
    public async Task The_tool_installs_precompiled_outside_the_checkout_solves_a_file_and_serves_its_dashboard()
    {
        using var home = new Scratch();
        await new Shell(home.Path).RunAsync(
            "dotnet", "tool", "install", "coppice", "--tool-path", "bin", "--source", await release.Packages);
        foreach (string assembly in (string[])["coppice.dll", "Coppice.Solvers.dll", "Coppice.Formats.dll", "System.CommandLine.dll"])
            Assert.True(IsPrecompiled(Directory.GetFiles(home["bin"], assembly, SearchOption.AllDirectories).Single()), assembly);
        var shell = new Shell(home.Path, $"HOME={home.Path}") { IsBare = true };
        File.Copy(Repository.PathOf("examples/wind-farm.csv"), home["farm.csv"]);

        await shell.RunAsync("bin/coppice", "solve", "farm.csv", "--bound", "12km", "--time-limit", "0", "--out", "cover.json");
        await shell.RunAsync("bin/coppice", "verify", "farm.csv", "cover.json", "--bound", "12km");
        Assert.InRange(JsonElement.Parse(File.ReadAllText(home["cover.json"])).GetProperty("count").GetInt32(), 2, 30);
        await shell.RunAsync(
            "bin/coppice", "solve", Repository.PathOf("examples/town-stops.csv"), "--roads", Repository.PathOf("examples/town.osm"),
            "--shape", "tour", "--depot", "yard", "--bound", "duration=1h", "--time-limit", "0", "--out", "rounds.gpx");
        Assert.Contains("<trkpt", File.ReadAllText(home["rounds.gpx"]), StringComparison.Ordinal);

        var url = new Uri($"http://127.0.0.1:{Ports.Free()}");
        using var api = new ApiClient(url);
        await using var server = shell.Start("bin/coppice", "serve", "--urls", $"{url}");
        await server.UntilAsync(async () => await api.StatusOfAsync("/readyz") == HttpStatusCode.OK);
        await shell.RunAsync("bin/coppice", "submit", "farm.csv", "--bound", "12km", "--time-limit", "0", "--wait", "--server", $"{url}");
        var job = Assert.Single((await api.GetAsync<Page<JobInfo>>("jobs")).Items);

        Assert.Contains("farm.csv", await api.TextAsync($"/jobs/{job.Id}"), StringComparison.Ordinal);
        foreach (string page in (string[])["/", $"/jobs/{job.Id}", "/hangfire"])
        {
            var assets = Asset().Matches(await api.TextAsync(page)).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value)).ToList();
            Assert.NotEmpty(assets);
            foreach (string asset in assets)
                Assert.NotEmpty(await api.TextAsync(asset));
        }
    }

    private static bool IsPrecompiled(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        return image.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size > 0;
    }

    /// <summary>A script, style sheet or icon on the page's own server.</summary>
    [GeneratedRegex("""<(?:script|link)\b[^>]*\b(?:src|href)="(/[^/"][^"]*)["]""")]
    private static partial Regex Asset();
}
