using Coppice.Contracts.Http;
using Coppice.Contracts.Messages;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Workers;

/// <summary>What a heartbeat reports.</summary>
internal sealed record WorkerStatus(string Id, int Slots, int Busy, string Version, WorkerMemory Memory);

/// <summary>The workers and their heartbeats. The dispatch window is sized by the slots of those that are alive.</summary>
internal sealed class WorkerRegistry(Database database, StoreOptions options)
{
    public Task BeatAsync(WorkerStatus worker, CancellationToken cancellation) => database.ExecuteAsync($"""
        INSERT INTO workers (id, slots, busy, version, protocol, memory_limit, memory_used, started_at, seen_at, expires_at)
        VALUES ({worker.Id}, {worker.Slots}, {worker.Busy}, {worker.Version}, {Protocol.Current}, {worker.Memory.Limit}, {worker.Memory.Used},
            {Sql.Now}, {Sql.Now}, {Sql.Now} + {options.Lease})
        ON CONFLICT (id) DO UPDATE SET busy = excluded.busy, memory_used = excluded.memory_used, seen_at = excluded.seen_at,
            expires_at = excluded.expires_at
        """, cancellation);

    /// <summary>The most memory that any live worker has; null if there is none, or one that does not say.</summary>
    public async Task<long?> LargestMemoryAsync(CancellationToken cancellation) => (await database.QueryAsync(
        $"SELECT CASE WHEN count(*) = count(memory_limit) THEN max(memory_limit) END FROM workers WHERE expires_at > {Sql.Now}",
        row => row.LongOrNull(), cancellation)).Single();

    public Task LeaveAsync(string id, CancellationToken cancellation) =>
        database.ExecuteAsync($"DELETE FROM workers WHERE id = {id}", cancellation);

    public Task<List<WorkerInfo>> ListAsync(CancellationToken cancellation) => database.QueryAsync(
        $"SELECT id, slots, busy, version, started_at, seen_at, expires_at - {Sql.Now} FROM workers ORDER BY started_at, id",
        row => new WorkerInfo(row.Text(), row.Int(), row.Int(), row.Text(), row.Time(), row.Time(),
            Alive: row.Long() > 0), cancellation);

    /// <summary>Drops the workers that have been dead for this long.</summary>
    public Task ForgetAsync(TimeSpan age, CancellationToken cancellation) =>
        database.ExecuteAsync($"DELETE FROM workers WHERE expires_at < {Sql.Now} - {age}", cancellation);
}
