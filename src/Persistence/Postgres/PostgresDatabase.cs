using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Coppice.Persistence.Postgres;

/// <summary>PostgreSQL, directly or through a pooler in transaction mode: nothing here outlasts its transaction on the server.</summary>
internal sealed class PostgresDatabase : Database
{
    private const int DeadlockRetries = 5;
    private const int ShortestTimeoutSeconds = 5;

    private readonly string connectionString;
    private readonly ServerSettings settings;
    private readonly ConnectionPool pool;
    private readonly List<ConnectionPool> pools = [];
    private readonly Lazy<DbContextOptions<PostgresContext>> contextOptions;

    /// <param name="poolSize">The most connections, unless the connection string says otherwise.</param>
    /// <param name="lease">Either end gives up on a silent connection after a third of it, so work resumes before leases run out.</param>
    /// <exception cref="SetupException">The connection string is malformed.</exception>
    public PostgresDatabase(string connectionString, int poolSize, TimeSpan lease)
    {
        int timeoutSeconds = Math.Max(ShortestTimeoutSeconds, (int)lease.TotalSeconds / 3);
        this.connectionString = ConnectionStrings.WithDefaults(connectionString, poolSize, timeoutSeconds);
        settings = new ServerSettings(timeoutSeconds);
        pool = AddPool(overrides: "");
        contextOptions = new(() => PostgresContext.Options(pool.Source));
    }

    /// <summary>Known once a connection has been opened.</summary>
    public bool IsBehindPooler => settings.IsBehindPooler;

    /// <summary>Makes a pool that is cleared and disposed with the others. A library with SQL of its own gets one to itself.</summary>
    /// <param name="overrides">Keywords that replace those of the connection string.</param>
    public ConnectionPool AddPool(string overrides)
    {
        var added = new ConnectionPool(new NpgsqlDataSourceBuilder($"{connectionString};{overrides}")
            .UsePhysicalConnectionInitializer(settings.Initialise, settings.InitialiseAsync).Build());
        lock (pools)
            pools.Add(added);
        return added;
    }

    public override StoreContext CreateContext() => new PostgresContext(contextOptions.Value);

    public override Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation) =>
        UseAsync(connection => read(new PostgresSession(connection, cancellation)), cancellation);

    /// <summary>Lends a connection from the pool.</summary>
    public async Task<T> UseAsync<T>(Func<NpgsqlConnection, Task<T>> use, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await pool.OpenAsync(cancellation);
            return await use(connection);
        }
        catch (Exception error) when (Outages.Of(error) == Outage.ReadOnly)
        {
            lock (pools)
                pools.ForEach(each => each.Clear());
            throw;
        }
    }

    public override Task MigrateAsync(CancellationToken cancellation) => MigrateAsync(alongside: null, cancellation);

    /// <param name="alongside">More schema to install under the same lock.</param>
    public async Task MigrateAsync(Action<NpgsqlConnection>? alongside, CancellationToken cancellation)
    {
        // EF's own lock does not cover a first migration. Ours is held by a transaction that does nothing else, on its own connection.
        await using var unhurried = NpgsqlDataSource.Create($"{connectionString};Pooling=false;Command Timeout=0");
        await using var holder = await unhurried.OpenConnectionAsync(cancellation);
        await using var transaction = await holder.BeginTransactionAsync(cancellation);
        var session = new PostgresSession(holder, cancellation);
        await session.ExecuteAsync($"SET LOCAL idle_in_transaction_session_timeout = 0");
        await session.LockAsync(AdvisoryLock.Migrate);
        if (!await IsMigratedAsync(cancellation))
        {
            await using var context = CreateContext();
            context.Database.SetCommandTimeout(0);
            await context.Database.MigrateAsync(cancellation);
        }
        if (alongside is null)
            return;
        await using var connection = await unhurried.OpenConnectionAsync(cancellation);
        alongside(connection);
    }

    public override Task<bool> IsMigratedAsync(CancellationToken cancellation) =>
        SchemaVersion.IsCurrentAsync<PostgresContext>(this, cancellation);

    public override async ValueTask DisposeAsync()
    {
        foreach (var each in pools)
            await each.DisposeAsync();
    }

    protected override async Task<T> TransactAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation)
    {
        for (int retries = 0; ; retries++)
        {
            try
            {
                return await UseAsync(async connection =>
                {
                    await using var transaction = await connection.BeginTransactionAsync(cancellation);
                    await settings.BeginAsync(connection, cancellation);
                    var result = await write(new PostgresSession(connection, cancellation));
                    await transaction.CommitAsync(CancellationToken.None);
                    return result;
                }, cancellation);
            }
            catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.DeadlockDetected && retries < DeadlockRetries)
            {
                // Nothing of it was kept, and the other party has gone ahead.
            }
        }
    }
}
