using System.Data.Common;

namespace Coppice.Persistence.Sessions;

/// <summary>An open connection, inside a transaction if it is for writing.</summary>
internal abstract class Session(CancellationToken cancellation)
{
    /// <summary>The timeout for the few statements that read a whole table, or wait for a large submission.</summary>
    public const int SlowStatementSeconds = 120;

    /// <summary>Whether statements from here on may be slow. Any other that is slow is taken to have lost its connection.</summary>
    public bool MayBeSlow { get; set; }

    /// <returns>The number of rows changed.</returns>
    public async Task<int> ExecuteAsync(Sql sql)
    {
        int changed = 0;
        foreach (var command in Commands(sql))
            changed += await command.ExecuteNonQueryAsync(cancellation);
        return changed;
    }

    public async Task<List<T>> QueryAsync<T>(Sql sql, Func<Row, T> read)
    {
        List<T> rows = [];
        foreach (var command in Commands(sql))
        {
            await using var reader = await command.ExecuteReaderAsync(cancellation);
            while (await reader.ReadAsync(cancellation))
                rows.Add(read(new Row(reader)));
        }
        return rows;
    }

    /// <summary>The one number that the statement gives.</summary>
    public async Task<long> NumberAsync(Sql sql) => (await QueryAsync(sql, row => row.Long())).Single();

    /// <summary>Waits until no other transaction holds the lock, and holds it until this one ends.</summary>
    public abstract Task LockAsync(AdvisoryLock key);

    /// <summary>A statement that changes nothing, and fails if the database is read-only.</summary>
    public abstract Task<int> ProbeAsync();

    /// <summary>The commands to run in turn; none if the statement reads <see cref="Rows"/> and there are none.</summary>
    protected abstract IEnumerable<DbCommand> Commands(Sql sql);
}

/// <summary>Locks under which schedulers take turns. The numbers are PostgreSQL's keys, and every release must use the same.</summary>
internal enum AdvisoryLock
{
    Migrate = 0x636F7001,
    Dispatch,
    Counts,
    QueueLimit,
}
