using Coppice.Deploy.Tests;

[assembly: AssemblyFixture(typeof(Release))]

namespace Coppice.Deploy.Tests;

/// <summary>
/// What a user builds from a clone, made once, when a test first asks: the published executable, and then the packages.
/// The clone is of the working tree, so that changes not yet committed are tested too.
/// </summary>
public sealed class Release : IAsyncDisposable
{
    /// <summary>A build node that stayed behind would hold our pipes open. The solution's own build has run the analyzers.</summary>
    internal static readonly string[] BuildVariables =
        ["MSBUILDDISABLENODEREUSE=1", "DOTNET_CLI_USE_MSBUILD_SERVER=0", "RunAnalyzers=false"];

    private readonly Scratch scratch = new();

    /// <summary>What scripts/publish-snapshot made, if the caller has run it already, as scripts/test does. Packing uses up its clone.</summary>
    private readonly string? given = Environment.GetEnvironmentVariable("COPPICE_SNAPSHOT");

    private readonly Lazy<Task<string>> executable;
    private readonly Lazy<Task<string>> packages;

    public Release() => (executable, packages) = (new(PublishAsync), new(PackAsync));

    /// <summary>The path of <c>coppice</c>, published by the Dockerfile's command from only the files that it would see.</summary>
    public Task<string> Published => executable.Value;

    /// <summary>The published one, unless <c>COPPICE_EXECUTABLE</c> names another.</summary>
    public Task<string> Executable =>
        Environment.GetEnvironmentVariable("COPPICE_EXECUTABLE") is { } other ? Task.FromResult(other) : Published;

    /// <summary>The folder that <c>dotnet pack</c> filled.</summary>
    public Task<string> Packages => packages.Value;

    private string Snapshot => given ?? scratch["snapshot"];

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(new[] { executable, packages }.Where(build => build.IsValueCreated).Select(Task (build) => build.Value))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        scratch.Dispose();
    }

    private async Task<string> PublishAsync()
    {
        if (given is null)
            await Shell.InRepository.RunAsync("scripts/publish-snapshot", Snapshot);
        return $"{Snapshot}/app/coppice";
    }

    private async Task<string> PackAsync()
    {
        // The tool's package takes the code that was compiled ahead of time for publishing.
        await Published;
        var clone = new Shell($"{Snapshot}/clone", BuildVariables);
        await clone.RunAsync("git", "sparse-checkout", "disable");
        await clone.RunAsync("dotnet", "pack", "src/Cli", "-o", scratch["packages"]);
        foreach (string library in (string[])["src/Solvers", "src/Formats"])
            await clone.RunAsync("dotnet", "pack", library, "-o", scratch["packages"], "--no-build");
        // Nothing that is installed may lean on the source.
        Directory.Delete($"{Snapshot}/clone", recursive: true);
        return scratch["packages"];
    }
}
