using System.Net;

namespace Coppice.Testing.Processes;

/// <summary>A real <c>coppice serve</c>, <c>scheduler</c> or <c>worker</c> on a loopback port, which it keeps over restarts.</summary>
internal sealed class CoppiceProcess : IAsyncDisposable
{
    private readonly string command;
    private readonly Action<string>? echo;
    private readonly string? executable;

    /// <param name="settings">Environment variables. A client uses <c>Coppice__ApiKeys__0</c> if it is among them.</param>
    public CoppiceProcess(
        string command, IEnumerable<KeyValuePair<string, string?>> settings, int? port = null, Action<string>? echo = null,
        string? executable = null)
    {
        this.command = command;
        this.echo = echo;
        this.executable = executable;
        Settings = new(settings);
        Url = new UriBuilder("http", "127.0.0.1", port ?? Ports.Free()).Uri;
        Api = new ApiClient(Url, Settings.GetValueOrDefault("Coppice__ApiKeys__0"));
        Child = Launch();
    }

    /// <summary>The one built with the tests, unless <c>COPPICE_EXECUTABLE</c> names another.</summary>
    public static string Executable { get; } =
        Environment.GetEnvironmentVariable("COPPICE_EXECUTABLE") ?? Path.Combine(AppContext.BaseDirectory, "coppice");

    /// <summary>A change takes effect at the next restart.</summary>
    public Dictionary<string, string?> Settings { get; }

    public Uri Url { get; }

    public ApiClient Api { get; }

    public Child Child { get; private set; }

    /// <summary>Starts <c>coppice serve</c> on a data folder, and waits until it is ready.</summary>
    public static async Task<CoppiceProcess> ServeAsync(string dataDirectory, params (string Name, string? Value)[] settings)
    {
        var server = new CoppiceProcess("serve", settings.Append(("Coppice__DataDirectory", dataDirectory)).ToDictionary());
        await server.ReadyAsync();
        return server;
    }

    /// <summary>Starts any command, with none of the caller's own settings or telemetry endpoints.</summary>
    public static Child Start(
        IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string?>> settings, Action<string>? echo = null, string? executable = null)
    {
        string[] prefixes = ["OTEL_", "Coppice__", "ConnectionStrings__", "ASPNETCORE_"];
        var inherited = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)));
        return Child.Start(executable ?? Executable, arguments,
            [.. inherited.Select(name => KeyValuePair.Create(name, (string?)null)), .. settings], echo: echo);
    }

    public Task ReadyAsync() => Child.UntilAsync(async () => await Api.StatusOfAsync("/readyz") == HttpStatusCode.OK);

    /// <summary>Kills it if it is running, and starts it again. It does not wait until it is ready.</summary>
    public async Task RestartAsync()
    {
        await Child.KillAsync();
        Child = Launch();
    }

    public async ValueTask DisposeAsync()
    {
        await Child.DisposeAsync();
        Api.Dispose();
    }

    private Child Launch() => Start([command, "--urls", Url.ToString()], Settings, echo, executable);
}
