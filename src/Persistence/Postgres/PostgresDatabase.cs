using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Coppice.Persistence.Postgres;

internal sealed class PostgresDatabase : Database
{
    private const int DeadlockRetries = 5;
    private const string IdleInTransactionTimeout = "25P03";

    private readonly Lazy<DbContextOptions<PostgresContext>> contextOptions;

    /// <param name="poolSize">The most connections, unless the connection string says otherwise.</param>
    /// <param name="lease">A transaction that idles this long belongs to a frozen process, and is ended to free its locks.</param>
    /// <exception cref="SetupException">The connection string is malformed.</exception>
    public PostgresDatabase(string connectionString, int poolSize, TimeSpan lease)
    {
        var settings = Parse(connectionString, poolSize);
        ConnectionString = settings.ConnectionString;
        // Queue rows change state so fast that a bitmap scan, which never marks dead index entries, rereads thousands of them.
        // The keepalives free the locks of a machine that died in the middle of a statement.
        settings.Options = "-c jit=off -c enable_bitmapscan=off -c random_page_cost=1.1 "
            + "-c tcp_keepalives_idle=30 -c tcp_keepalives_interval=10 -c tcp_keepalives_count=3 "
            + $"-c idle_in_transaction_session_timeout={Math.Max(5, (int)lease.TotalSeconds)}s {settings.Options}";
        Source = NpgsqlDataSource.Create(settings);
        contextOptions = new(() => PostgresContext.Options(Source));
    }

    /// <summary>The operator's, with our defaults added.</summary>
    public string ConnectionString { get; }

    public NpgsqlDataSource Source { get; }

    public override StoreContext CreateContext() => new PostgresContext(contextOptions.Value);

    public override async Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation)
    {
        await using var connection = await Source.OpenConnectionAsync(cancellation);
        return await read(new PostgresSession(connection, cancellation));
    }

    public override async Task<T> WriteAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation)
    {
        for (int retries = 0; ; retries++)
        {
            try
            {
                await using var connection = await Source.OpenConnectionAsync(cancellation);
                await using var transaction = await connection.BeginTransactionAsync(cancellation);
                var result = await write(new PostgresSession(connection, cancellation));
                await transaction.CommitAsync(CancellationToken.None);
                return result;
            }
            catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.DeadlockDetected && retries < DeadlockRetries)
            {
                // Nothing of it was kept, and the other party has gone ahead.
            }
            catch (PostgresException error) when (error.SqlState == IdleInTransactionTimeout)
            {
                throw new NpgsqlException(
                    "The database ended a transaction that had stalled.", new TimeoutException(error.Message, error));
            }
        }
    }

    public override Task MigrateAsync(CancellationToken cancellation) => MigrateAsync(alongside: null, cancellation);

    /// <param name="alongside">More schema to install under the same lock.</param>
    public async Task MigrateAsync(Action<NpgsqlConnection>? alongside, CancellationToken cancellation)
    {
        // The lock lasts as long as this connection, which is therefore not pooled. EF's own does not cover a first migration.
        await using var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false;Command Timeout=0");
        await connection.OpenAsync(cancellation);
        await new PostgresSession(connection, cancellation).ExecuteAsync($"SELECT pg_advisory_lock({(long)AdvisoryLock.Migrate})");
        if (!await IsMigratedAsync(cancellation))
        {
            await using var context = CreateContext();
            context.Database.SetCommandTimeout(0);
            await context.Database.MigrateAsync(cancellation);
        }
        alongside?.Invoke(connection);
    }

    public override Task<bool> IsMigratedAsync(CancellationToken cancellation) =>
        SchemaVersion.IsCurrentAsync<PostgresContext>(this, cancellation);

    public override ValueTask DisposeAsync() => Source.DisposeAsync();

    private static NpgsqlConnectionStringBuilder Parse(string connectionString, int poolSize)
    {
        try
        {
            // The last of a repeated key counts, so these are defaults.
            var settings = new NpgsqlConnectionStringBuilder(
                $"Maximum Pool Size={poolSize};Timeout=5;Command Timeout=120;Application Name=coppice;Tcp Keepalive=true;"
                + $"No Reset On Close=true;Write Buffer Size=65536;GSS Encryption Mode=Disable;{connectionString}");
            if (!string.IsNullOrEmpty(settings.Host))
                return settings;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // Its message may quote the password.
        }
        throw new SetupException("ConnectionStrings__Postgres must have the form Host=...;Database=...;Username=...;Password=...");
    }
}
