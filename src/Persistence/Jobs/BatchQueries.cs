using Coppice.Contracts.Http;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Jobs;

/// <summary>Reads batches. Each is read with its count deltas in one statement, so its counts always add up.</summary>
internal sealed class BatchQueries(Database database)
{
    public async Task<BatchInfo?> FindAsync(long id, CancellationToken cancellation) =>
        (await ReadAsync($"listed = true AND id = {id}", 1, cancellation)).SingleOrDefault();

    /// <summary>The newest first.</summary>
    public async Task<Page<BatchInfo>> ListAsync(long? before, int limit, CancellationToken cancellation) =>
        Paging.Of(await ReadAsync($"listed = true AND id < {before ?? long.MaxValue}", limit + 1, cancellation),
            limit, batch => batch.Id);

    /// <summary>The ids that the batch's jobs were given; null if there is no such batch.</summary>
    public async Task<JobRange?> FindRangeAsync(long id, CancellationToken cancellation) => (await database.QueryAsync(
        $"SELECT size FROM batches WHERE listed = true AND id = {id}", row => (JobRange?)JobRange.OfBatch(id, row.Int()), cancellation))
        .SingleOrDefault();

    private Task<List<BatchInfo>> ReadAsync(Sql filter, int limit, CancellationToken cancellation) => database.QueryAsync($"""
        SELECT b.id, b.name, b.priority, b.paused,
            b.queued + coalesce(sum(t.queued), 0), b.running + coalesce(sum(t.running), 0),
            b.succeeded + coalesce(sum(t.succeeded), 0), b.failed + coalesce(sum(t.failed), 0),
                b.cancelled + coalesce(sum(t.cancelled), 0),
            b.without_cover + coalesce(sum(t.without_cover), 0), b.created_at, b.start_at,
            coalesce(max(CASE WHEN t.queued + t.running < 0 THEN t.at END), b.finished_at)
        FROM batches AS b LEFT JOIN tallies AS t ON t.batch_id = b.id
        WHERE b.id IN (SELECT id FROM batches WHERE {filter} ORDER BY id DESC LIMIT {limit})
        GROUP BY b.id ORDER BY b.id DESC
        """, Read, cancellation);

    private static BatchInfo Read(Row row)
    {
        var batch = new BatchInfo
        {
            Id = Ids.Batch(row.Long()),
            Name = row.TextOrNull(),
            Priority = row.Int(),
            Paused = row.Bool(),
            Queued = row.Int(),
            Running = row.Int(),
            Succeeded = row.Int(),
            Failed = row.Int(),
            Cancelled = row.Int(),
            WithoutCover = row.Int(),
            CreatedAt = row.Time(),
            StartAt = row.TimeOrNull(),
        };
        return batch with
        {
            Total = batch.Queued + batch.Running + batch.Succeeded + batch.Failed + batch.Cancelled,
            FinishedAt = batch.Queued + batch.Running == 0 ? row.TimeOrNull() : null,
        };
    }
}
