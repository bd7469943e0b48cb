using System.IO.Compression;
using System.Xml.Linq;

namespace Coppice.Deploy.Tests.Packages;

public sealed class LibraryTests(Release release)
{
    [Fact]
    public async Task A_new_console_project_runs_the_example_and_compiles_the_manual_through_the_packages()
    {
        using var project = new Scratch();
        string cache = (await Shell.InRepository.RunAsync("dotnet", "nuget", "locals", "global-packages", "--list"))
            .Split(": ", 2)[1].Trim();
        // With a cache of its own, it neither finds nor leaves another build of this version in the user's.
        var shell = new Shell(project.Path, [.. Release.BuildVariables, $"NUGET_PACKAGES={project[".packages"]}"]);
        File.WriteAllText(project["nuget.config"], $"""
            <configuration>
              <packageSources>
                <clear /><add key="built" value="{await release.Packages}" /><add key="cache" value="{cache}" />
              </packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="built"><package pattern="Coppice.*" /></packageSource>
                <packageSource key="cache"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
        await shell.RunAsync("dotnet", "new", "console", "--name", "Example", "--output", ".", "--no-restore", "--no-update-check");
        await shell.RunAsync("dotnet", "add", "package", "Coppice.Formats", "--version", Repository.Version, "--no-restore");
        File.Copy(Repository.PathOf("examples/csharp/Program.cs"), project["Program.cs"], overwrite: true);
        File.WriteAllText(project["Documented.cs"], CodeOf("docs/library.md", "src/Solvers/PACKAGE.md", "src/Formats/PACKAGE.md"));

        ExampleOutput.AssertCoversTheWindFarm(await shell.RunAsync("dotnet", "run", "--", ExampleOutput.WindFarm));
    }

    [Theory]
    [InlineData("Coppice.Solvers")]
    [InlineData("Coppice.Formats", "Coppice.Solvers", "ExcelDataReader", "Google.Protobuf", "Microsoft.Data.Sqlite", "NetTopologySuite",
        "ProjNET", "SpreadCheetah", "System.IO.Hashing", "YamlDotNet")]
    public async Task A_library_is_documented_and_brings_no_server_with_it(string name, params string[] dependencies)
    {
        using var package = ZipFile.OpenRead(Path.Combine(await release.Packages, $"{name}.{Repository.Version}.nupkg"));
        using var nuspec = package.GetEntry($"{name}.nuspec")!.Open();
        var versions = XDocument.Load(nuspec).Descendants().Where(element => element.Name.LocalName == "dependency")
            .ToDictionary(element => (string)element.Attribute("id")!, element => (string)element.Attribute("version")!);

        Assert.NotNull(package.GetEntry("PACKAGE.md"));
        Assert.NotNull(package.GetEntry($"lib/net10.0/{name}.xml"));
        Assert.Equal(dependencies, versions.Keys.Order());
        Assert.All(versions.Where(version => version.Key == "Coppice.Solvers"), version =>
            Assert.Equal($"[{Repository.Version}]", version.Value));
    }

    /// <summary>A class with a method for each page, made of the page's C# blocks.</summary>
    private static string CodeOf(params string[] pages)
    {
        var methods = pages.Select((page, number) =>
        {
            var blocks = File.ReadAllText(Repository.PathOf(page)).Split("```csharp\n").Skip(1)
                .Select(rest => rest.Split("```")[0]).ToList();
            Assert.NotEmpty(blocks);
            var lines = blocks.SelectMany(block => block.Split('\n'))
                .Where(line => !line.StartsWith("using Coppice", StringComparison.Ordinal));
            return $"static void Page{number}() {{\n{string.Join('\n', lines)}\n}}";
        });
        return $"using Coppice.Formats; using Coppice.Solvers; static class Documented {{\n{string.Join('\n', methods)}\n}}";
    }
}
