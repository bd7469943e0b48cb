using System.Diagnostics;
using Coppice.Persistence.Schema;

namespace Coppice.Persistence.Sessions;

/// <summary>
/// PostgreSQL or SQLite. State changes are SQL through a <see cref="Session"/>; the API and dashboard read through EF Core.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>How long after a write has met a full disk the database still counts as unable to write.</summary>
    private static readonly TimeSpan DiskFullMemory = TimeSpan.FromSeconds(5);

    private long diskFullAt;

    /// <summary>Whether the error comes from an <see cref="Outage"/>, so that the same call may work later.</summary>
    public static bool IsUnavailable(Exception error) => Outages.Of(error) is not null;

    public abstract StoreContext CreateContext();

    public abstract Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation);

    /// <summary>One transaction, which is on disk when this returns. It may be run again after a deadlock.</summary>
    public async Task<T> WriteAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation)
    {
        try
        {
            return await TransactAsync(write, cancellation);
        }
        catch (Exception error) when (Outages.Of(error) == Outage.DiskFull)
        {
            diskFullAt = Stopwatch.GetTimestamp();
            throw;
        }
    }

    /// <summary>What keeps the database from taking writes; null if nothing does.</summary>
    public async Task<Outage?> CheckAsync(CancellationToken cancellation)
    {
        try
        {
            await ReadAsync(session => session.ProbeAsync(), cancellation);
            return diskFullAt != 0 && Stopwatch.GetElapsedTime(diskFullAt) < DiskFullMemory ? Outage.DiskFull : null;
        }
        catch (Exception error) when (Outages.Of(error) is { } outage)
        {
            return outage;
        }
    }

    public Task<List<T>> QueryAsync<T>(Sql sql, Func<Row, T> read, CancellationToken cancellation) =>
        ReadAsync(session => session.QueryAsync(sql, read), cancellation);

    public Task<int> ExecuteAsync(Sql sql, CancellationToken cancellation) =>
        WriteAsync(session => session.ExecuteAsync(sql), cancellation);

    /// <summary>Brings the schema up to this version. Any number of processes may call it at once.</summary>
    /// <exception cref="SetupException">The database is newer than this version.</exception>
    public abstract Task MigrateAsync(CancellationToken cancellation);

    /// <summary>Whether the schema is this version's. It costs one query, and builds no EF model.</summary>
    /// <exception cref="SetupException">The database is newer than this version.</exception>
    public abstract Task<bool> IsMigratedAsync(CancellationToken cancellation);

    public abstract ValueTask DisposeAsync();

    protected abstract Task<T> TransactAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation);
}
