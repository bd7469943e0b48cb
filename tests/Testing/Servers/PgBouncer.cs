using Coppice.Testing.Processes;
using Npgsql;

namespace Coppice.Testing.Servers;

/// <summary>PgBouncer from Debian's package, in transaction mode and otherwise with its defaults, before one of our servers.</summary>
internal sealed class PgBouncer(PostgresServer postgres) : IAsyncDisposable
{
    private readonly Scratch folder = new();
    private readonly int port = Ports.Free();
    private Child? server;

    /// <param name="direct">A connection string for the server itself.</param>
    /// <param name="settings">More lines for its configuration.</param>
    /// <returns>The same connection string, through the pooler.</returns>
    public async Task<string> StartAsync(string direct, params string[] settings)
    {
        await File.WriteAllTextAsync(folder["users"], $"\"{PostgresServer.User}\" \"{postgres.Password}\"\n");
        await File.WriteAllLinesAsync(folder["pgbouncer.ini"],
        [
            "[databases]", $"* = host=127.0.0.1 port={postgres.Port}",
            "[pgbouncer]", "listen_addr = 127.0.0.1", $"listen_port = {port}", "unix_socket_dir =", "pool_mode = transaction",
            "auth_type = scram-sha-256", $"auth_file = {folder["users"]}", .. settings,
        ]);
        if (Environment.IsPrivilegedProcess)
            await Child.RunAsync("chown", ["-R", PrivatePostgres.Account, folder.Path]);
        server = Child.Start("/usr/sbin/pgbouncer", [folder["pgbouncer.ini"]], user: PrivatePostgres.Account);
        await server.UntilAsync(() => Task.FromResult(server.Output.Contains("process up", StringComparison.Ordinal)));
        return new NpgsqlConnectionStringBuilder(direct) { Port = port }.ConnectionString;
    }

    public async ValueTask DisposeAsync()
    {
        if (server is not null)
            await server.DisposeAsync();
        folder.Dispose();
    }
}
