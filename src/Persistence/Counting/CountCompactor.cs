using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Counting;

/// <summary>Adds the count deltas to their batches' rows and the throughput history and deletes them, so that reading a count stays cheap.</summary>
internal sealed class CountCompactor(Database database)
{
    public Task CompactAsync(CancellationToken cancellation) => database.WriteAsync(async session =>
    {
        await session.LockAsync(AdvisoryLock.Counts);
        var deltas = await session.QueryAsync(
            $"DELETE FROM tallies RETURNING batch_id, at, queued, running, succeeded, failed, cancelled, without_cover",
            row => new CountDeltaRow
            {
                BatchId = row.Long(),
                At = row.Time(),
                Queued = row.Int(),
                Running = row.Int(),
                Succeeded = row.Int(),
                Failed = row.Int(),
                Cancelled = row.Int(),
                WithoutCover = row.Int(),
            });
        await AddToBatchesAsync(session, deltas);
        await AddToThroughputAsync(session, deltas);
        return deltas.Count;
    }, cancellation);

    public Task ForgetThroughputAsync(TimeSpan age, CancellationToken cancellation) =>
        database.ExecuteAsync($"DELETE FROM throughput WHERE at < {Sql.Now} - {age}", cancellation);

    private static Task<int> AddToBatchesAsync(Session session, List<CountDeltaRow> deltas)
    {
        var rows = Rows.Of(deltas.GroupBy(delta => delta.BatchId).OrderBy(batch => batch.Key))
            .With("id", batch => batch.Key)
            .With("at", batch => batch.Where(delta => delta.Queued + delta.Running < 0).Max(delta => (long?)Microseconds.Of(delta.At)))
            .With("queued", batch => batch.Sum(delta => delta.Queued))
            .With("running", batch => batch.Sum(delta => delta.Running))
            .With("succeeded", batch => batch.Sum(delta => delta.Succeeded))
            .With("failed", batch => batch.Sum(delta => delta.Failed))
            .With("cancelled", batch => batch.Sum(delta => delta.Cancelled))
            .With("without_cover", batch => batch.Sum(delta => delta.WithoutCover));
        return session.ExecuteAsync($"""
            UPDATE batches SET queued = batches.queued + v.queued, running = batches.running + v.running,
                succeeded = batches.succeeded + v.succeeded, failed = batches.failed + v.failed,
                cancelled = batches.cancelled + v.cancelled, without_cover = batches.without_cover + v.without_cover,
                finished_at = CASE WHEN batches.queued + v.queued + batches.running + v.running = 0 THEN coalesce(v.at, finished_at) END
            FROM {rows} WHERE batches.id = v.id
            """);
    }

    /// <summary>Only rises count: a retry or a deletion does not undo that a job ended.</summary>
    private static Task<int> AddToThroughputAsync(Session session, List<CountDeltaRow> deltas)
    {
        long length = (long)ThroughputRow.Period.TotalMicroseconds;
        var rows = Rows.Of(deltas.GroupBy(delta => Microseconds.Of(delta.At) / length * length))
            .With("at", period => period.Key)
            .With("succeeded", period => period.Sum(delta => Math.Max(0, delta.Succeeded)))
            .With("failed", period => period.Sum(delta => Math.Max(0, delta.Failed)))
            .With("cancelled", period => period.Sum(delta => Math.Max(0, delta.Cancelled)));
        return session.ExecuteAsync($"""
            INSERT INTO throughput (at, succeeded, failed, cancelled) SELECT * FROM {rows} WHERE true
            ON CONFLICT (at) DO UPDATE SET succeeded = throughput.succeeded + excluded.succeeded,
                failed = throughput.failed + excluded.failed, cancelled = throughput.cancelled + excluded.cancelled
            """);
    }
}
