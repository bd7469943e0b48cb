using Coppice.Testing.Processes;
using Npgsql;

namespace Coppice.Testing.Servers;

/// <summary>A real PostgreSQL of our own on loopback, with fsync on.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string User = "coppice";

    private readonly int port = Ports.Free();
    private readonly IServerProcess process;
    private readonly PostgresPair? pair;
    private int databases;

    public PostgresServer() =>
        process = DockerServer.IsSetUp ? DockerServer.Postgres(port, Password) : new PrivatePostgres(port, Password);

    /// <summary>Whichever of the two is the primary.</summary>
    public PostgresServer(PostgresPair pair)
    {
        process = this.pair = pair;
        Password = pair.Password;
    }

    /// <summary>The number of connections that docs/operations.md gives for 50 workers; all else is PostgreSQL's default.</summary>
    public static string[] Settings { get; } = ["-c", "max_connections=200"];

    public string Password { get; } = Guid.NewGuid().ToString("N");

    public int Port => pair?.Ports[pair.PrimaryIndex] ?? port;

    /// <summary>Runs SQL as an operator would.</summary>
    /// <returns>The first value that it gives.</returns>
    public static async Task<object?> RunAsync(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection(
            $"{connectionString};Pooling=false;Command Timeout=0;GSS Encryption Mode=Disable");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    /// <summary>Starts it, or starts it again after a kill.</summary>
    public Task StartAsync() => process.StartAsync(async () =>
    {
        try
        {
            return await RunAsync(ConnectionString("postgres"), "SELECT 1") is 1;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    });

    public Task KillAsync() => process.KillAsync();

    /// <returns>The connection string of a new, empty database.</returns>
    public async Task<string> CreateDatabaseAsync()
    {
        string name = $"coppice{Interlocked.Increment(ref databases)}";
        await RunAsync(ConnectionString("postgres"), $"CREATE DATABASE {name}");
        return ConnectionString(name);
    }

    public ValueTask DisposeAsync() => process.DisposeAsync();

    private string ConnectionString(string database) =>
        $"Host=127.0.0.1;Port={Port};Database={database};Username={User};Password={Password}";
}
