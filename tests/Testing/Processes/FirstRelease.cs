namespace Coppice.Testing.Processes;

/// <summary>The real release 1.0.0, built from its commit.</summary>
internal static class FirstRelease
{
    private const string Commit = "26cf1465ec52cf211b78b76f5ad8c98597c7d027";

    private static readonly Lazy<Task<string>> Built = new(async () =>
    {
        await using var build = Child.Start(Repository.PathOf("scripts/build-release"), [Commit]);
        return await build.ExitAsync(TimeSpan.FromMinutes(15)) == 0
            ? Repository.PathOf($"artifacts/releases/{Commit}/coppice")
            : throw new InvalidOperationException($"Release 1.0.0 could not be built; the checkout needs its history.\n{build.Output}");
    });

    public static Task<string> ExecutableAsync() => Built.Value;

    public static async Task<CoppiceProcess> StartAsync(string command, Dictionary<string, string?> settings) =>
        new(command, settings, executable: await ExecutableAsync());
}
