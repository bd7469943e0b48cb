using Coppice.Contracts.Messages;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;

namespace Coppice.Persistence.Jobs;

/// <summary>Taking the batch would leave more jobs queued than the limit.</summary>
internal sealed class QueueFullException(long queued, int limit)
    : Exception(FormattableString.Invariant(
        $"{queued:N0} jobs are queued, and with these there would be more than the limit of {limit:N0}."));

/// <summary>Stores a batch, its jobs and their first tasks, all or nothing.</summary>
internal sealed class BatchWriter(Database database, DispatchSignal dispatch)
{
    /// <summary>
    /// Larger batches are checked one at a time, so that together they cannot pass the limit; smaller ones never wait.
    /// </summary>
    private const int LargeBatch = 1_000;

    /// <returns>The batch's id, or that of the batch which the same idempotency key made before.</returns>
    public async Task<long> AddAsync(NewBatch batch, int maxQueued, CancellationToken cancellation)
    {
        bool added = false;
        long id = await database.WriteAsync(session => IdempotencyStore.OnceAsync(session, batch.Idempotency, async () =>
        {
            added = true;
            await CheckAsync(session, batch, maxQueued);
            return await InsertAsync(session, batch);
        }), cancellation);
        Metrics.Submitted.Add(added ? batch.Jobs.Count : 0);
        dispatch.Signal();
        return id;
    }

    private static async Task CheckAsync(Session session, NewBatch batch, int maxQueued)
    {
        if (batch.Jobs.Count > LargeBatch)
        {
            session.MayBeSlow = true;
            await session.LockAsync(AdvisoryLock.QueueLimit);
            session.MayBeSlow = false;
        }
        long queued = await session.NumberAsync($"""
            SELECT (SELECT coalesce(sum(queued), 0) FROM batches WHERE finished_at IS NULL)
                + (SELECT coalesce(sum(queued), 0) FROM tallies)
            """);
        if (queued + batch.Jobs.Count > maxQueued)
            throw new QueueFullException(queued, maxQueued);
        if (await InstanceStore.TouchAsync(session, batch.Jobs.Select(job => job.Instance).ToHashSet()) is [var missing, ..])
            throw new MissingInstanceException(missing);
    }

    private static async Task<long> InsertAsync(Session session, NewBatch batch)
    {
        int size = batch.Jobs.Count;
        var now = DateTimeOffset.UtcNow;
        long id = await session.NumberAsync($"""
            INSERT INTO batches (name, listed, priority, size, sweep, trace_id, span_id, received_at, created_at, start_at,
                queued, running, succeeded, failed, cancelled, without_cover)
            VALUES ({batch.Name}, {batch.Listed}, {batch.Priority}, {size}, {batch.Sweep}, {batch.Trace.TraceId.ToHexString()},
                {batch.Trace.SpanId.ToHexString()}, {batch.ReceivedAt}, {now}, {batch.StartAt}, {size}, 0, 0, 0, 0, 0)
            RETURNING id
            """);
        long group = DispatchGroups.KeyOf(batch.Priority, batch.Listed ? id : DispatchGroups.LoneJobs);
        bool held = batch.StartAt > now;
        foreach (int[] chunk in Enumerable.Range(0, size).Chunk(JobRange.ChunkSize))
        {
            var jobs = Rows.Of(chunk).With("id", index => Ids.JobAt(id, index)).With("name", index => batch.Jobs[index].Name)
                .With("instance_id", index => batch.Jobs[index].Instance).With("problem", index => batch.Jobs[index].Problem);
            await session.ExecuteAsync($"INSERT INTO jobs (id, name, instance_id, problem, state) SELECT v.*, 'queued' FROM {jobs}");
            var tasks = Rows.Of(chunk).With("job_id", index => Ids.JobAt(id, index))
                .With("micros", index => batch.Jobs[index].Micros).With("memory", index => batch.Jobs[index].Memory);
            await session.ExecuteAsync($"""
                INSERT INTO tasks (job_id, micros, memory, number, kind, state, lane, share, attempt, failures, ready_at, due_at, protocol)
                SELECT v.*, 0, 'plan', {(held ? "held" : "pending")}, {group}, 0, 0, 0, {Sql.Now}, {batch.StartAt ?? now},
                    {Protocol.Current}
                FROM {tasks}
                """);
        }
        return id;
    }
}
