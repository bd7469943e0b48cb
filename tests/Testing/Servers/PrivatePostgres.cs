using Coppice.Testing.Processes;

namespace Coppice.Testing.Servers;

/// <summary>PostgreSQL from Debian's package, in a temporary folder.</summary>
internal sealed class PrivatePostgres(int port, string password, params string[] settings) : IServerProcess
{
    private const string Installations = "/usr/lib/postgresql";

    /// <summary>PostgreSQL refuses to run as root.</summary>
    public const string Account = "postgres";

    private readonly Scratch folder = new();
    private Child? server;

    public int Port => port;

    public string Data => folder["data"];

    public static string Tool(string name) =>
        (Directory.Exists(Installations) ? Directory.GetDirectories(Installations) : [])
        .Select(version => Path.Combine(version, "bin", name)).Where(File.Exists).Max()
        ?? throw new InvalidOperationException("The tests need Docker, or Debian's postgresql package, which scripts/test installs.");

    public async Task StartAsync(Func<Task<bool>> answers)
    {
        if (!Directory.Exists(Data))
            await CreateAsync();
        // After a kill it refuses to start until the last of its old processes has gone.
        await Wait.UntilAsync(async () =>
        {
            if (server is null || server.HasExited)
            {
                server = Child.Start(
                    Tool("postgres"), ["-D", Data, "-h", "127.0.0.1", "-p", $"{port}", "-k",
                        "", .. PostgresServer.Settings, .. settings], user: Account);
            }
            return await answers();
        });
    }

    public Task KillAsync() => server!.KillAsync();

    /// <summary>Makes its data folder: a new one, or a copy of another server's that is not running.</summary>
    public async Task CreateAsync(PrivatePostgres? original = null)
    {
        await File.WriteAllTextAsync(folder["password"], password);
        if (Environment.IsPrivilegedProcess)
            await Child.RunAsync("chown", ["-R", Account, folder.Path]);
        await (original is not null
            ? Child.RunAsync("cp", ["-a", original.Data, Data])
            : Child.RunAsync(Tool("initdb"),
                ["-D", Data, "-U", PostgresServer.User, "--pwfile", folder["password"],
                    "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "--no-sync"],
                Account));
    }

    /// <param name="signal">INT for a clean shutdown; QUIT for an immediate one, which unlike a kill gives back its shared memory.</param>
    public async Task StopAsync(string signal)
    {
        if (server is not { HasExited: false })
            return;
        await server.SignalAsync(signal);
        await server.ExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync("QUIT");
        folder.Dispose();
    }
}
