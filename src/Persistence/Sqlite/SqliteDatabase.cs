using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Coppice.Persistence.Sqlite;

/// <summary>The database in a data folder, which one process at a time may have open.</summary>
internal sealed class SqliteDatabase : Database
{
    private readonly SemaphoreSlim writer = new(1);
    private readonly FileStream ownership;
    private readonly string connectionString;
    private readonly Lazy<DbContextOptions<SqliteContext>> contextOptions;

    /// <exception cref="SetupException">The folder cannot be used, or another process is using it.</exception>
    public SqliteDatabase(string directory)
    {
        try
        {
            Directory.CreateDirectory(directory);
            ownership = new FileStream(
                Path.Combine(directory, "coppice.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new SetupException(
                $"The data folder {directory} cannot be used; is another `coppice serve` running? {error.Message}");
        }
        connectionString = new SqliteConnectionStringBuilder { DataSource = Path.Combine(directory, "coppice.db") }.ConnectionString;
        contextOptions = new(() => SqliteContext.Options(connectionString));
    }

    public override StoreContext CreateContext() => new SqliteContext(contextOptions.Value);

    public override async Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation)
    {
        await using var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync(cancellation);
        return await read(new SqliteSession(connection, cancellation));
    }

    public override async Task MigrateAsync(CancellationToken cancellation)
    {
        if (await IsMigratedAsync(cancellation))
            return;
        await ReadAsync(session => session.ExecuteAsync($"PRAGMA journal_mode = WAL"), cancellation);
        // EF's lock is a row, which a killed migration leaves behind; the folder's own lock shows that nobody holds it.
        await ExecuteAsync($"DROP TABLE IF EXISTS __EFMigrationsLock", cancellation);
        await using var context = CreateContext();
        await context.Database.MigrateAsync(cancellation);
    }

    public override Task<bool> IsMigratedAsync(CancellationToken cancellation) =>
        SchemaVersion.IsCurrentAsync<SqliteContext>(this, cancellation);

    public override async ValueTask DisposeAsync()
    {
        await using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        await ownership.DisposeAsync();
        writer.Dispose();
    }

    protected override async Task<T> TransactAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation)
    {
        await writer.WaitAsync(cancellation);
        try
        {
            await using var connection = new SqliteConnection(connectionString);
            await connection.OpenAsync(cancellation);
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            var result = await write(new SqliteSession(connection, cancellation));
            await transaction.CommitAsync(CancellationToken.None);
            return result;
        }
        finally
        {
            writer.Release();
        }
    }
}
