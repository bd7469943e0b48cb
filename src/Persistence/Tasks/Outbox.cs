using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tracing;

namespace Coppice.Persistence.Tasks;

/// <summary>A pending task is its own outbox entry: it is marked as sent, then published, and comes back if nobody claims it.</summary>
internal sealed class Outbox(Database database, StoreOptions options)
{
    /// <summary>Shares are fair among this many groups, the highest in priority and then the oldest; others wait to join them.</summary>
    private const int MostGroups = 256;

    /// <summary>
    /// If a crash undoes a dispatch, its tasks are pending again and no harm is done; so the lock need not wait for the disk.
    /// </summary>
    private static readonly Fragment CommitWithoutFlush = new("SET LOCAL synchronous_commit = off", "SELECT 1");

    /// <summary>Marks the chosen tasks as sent. One scheduler chooses at a time, so together they keep to one window.</summary>
    public async Task<(List<TaskMessage> Messages, Dictionary<long, BatchTrace> Traces)> TakeAsync(
        Func<QueueSnapshot, Task<List<TaskMessage>>> choose, CancellationToken cancellation)
    {
        var waiting = await WaitingGroupsAsync(cancellation);
        if (waiting.Count == 0)
            return ([], []);
        return await database.WriteAsync(async session =>
        {
            await session.ExecuteAsync($"{CommitWithoutFlush}");
            await session.LockAsync(AdvisoryLock.Dispatch);
            var messages = await choose(await SnapshotAsync(session, waiting));
            var tasks = messages
                .SelectMany(message => message.Tasks.Select((task, index) => (task.Lease, Kind: index == 0 ? (int)message.Kind : 0)))
                .ToList();
            await session.ExecuteAsync($"""
                UPDATE tasks SET state = 'sent', share = v.share, sent_at = {Sql.Now}, due_at = {Sql.Now} + {options.Lease}
                FROM {TaskSql.Of(tasks, task => task.Lease).With("share", task => task.Kind)}
                WHERE job_id = v.job AND number = v.task AND attempt = v.lease_attempt - 1 AND {TaskSql.State} = 'pending'
                """);
            return (messages, await BatchTrace.ReadAsync(session, tasks.Select(task => Ids.BatchOf(task.Lease.Job))));
        }, cancellation);
    }

    /// <summary>Takes back tasks whose message will not be claimed.</summary>
    public Task ReturnAsync(IEnumerable<Lease> tasks, CancellationToken cancellation) => database.ExecuteAsync($"""
        UPDATE tasks SET state = 'pending' FROM {TaskSql.Of(tasks, task => task)}
        WHERE job_id = v.job AND number = v.task AND attempt = v.lease_attempt - 1 AND {TaskSql.State} = 'sent'
        """, cancellation);

    private static async Task<QueueSnapshot> SnapshotAsync(Session session, List<long> waiting)
    {
        var workers = await session.QueryAsync(
            $"SELECT protocol, count(*), sum(slots) FROM workers WHERE expires_at > {Sql.Now} GROUP BY protocol ORDER BY protocol",
            row => new LiveWorkers(row.Int(), row.Int(), row.Int()));
        // Only a message's first task has its kind in `share`, so this counts messages.
        var inFlight = await session.QueryAsync($"""
            SELECT lane, share, protocol, count(*) FROM tasks WHERE state IN ('sent', 'running') AND share IN (-1, 1, 2)
            GROUP BY lane, share, protocol
            """, row => new InFlight(row.Long(), (MessageKind)row.Int(), row.Int(), row.Int()));
        return new QueueSnapshot(workers, inFlight, waiting, (group, after, limit) => ReadAsync(session, group, after, limit));
    }

    /// <summary>One index probe for each group, however many tasks it has.</summary>
    private Task<List<long>> WaitingGroupsAsync(CancellationToken cancellation) => database.QueryAsync($"""
        WITH RECURSIVE lanes (lane) AS (
            SELECT (SELECT lane FROM tasks WHERE state = 'pending' ORDER BY lane LIMIT 1)
            UNION ALL
            SELECT (SELECT lane FROM tasks WHERE state = 'pending' AND lane > lanes.lane ORDER BY lane LIMIT 1)
            FROM lanes WHERE lane IS NOT NULL)
        SELECT lane FROM lanes WHERE lane IS NOT NULL LIMIT {MostGroups}
        """, row => row.Long(), cancellation);

    /// <summary>
    /// The group is given as a range, so that only the pending index has the order; the primary key would pass over history.
    /// </summary>
    private static Task<List<ReadyTask>> ReadAsync(Session session, long group, ReadyTask? after, int limit) => session.QueryAsync($"""
        SELECT job_id, number, attempt + 1, kind, micros, memory, failures, parent_span, protocol FROM tasks
        WHERE state = 'pending' AND (lane, job_id, number) > ({group}, {after?.Lease.Job ?? 0}, {after?.Lease.Task ?? -1})
        AND lane <= {group}
        ORDER BY lane, job_id, number LIMIT {limit}
        """, row => new ReadyTask(TaskSql.ReadLease(row), row.Text(), row.IntOrNull(), row.Long(), row.Int(), row.TextOrNull(), row.Int()));
}
