using Coppice.Persistence.Sessions;
using Coppice.Persistence.Workers;

namespace Coppice.Persistence.Tasks;

/// <summary>Moves on the tasks whose time has come. Any number of schedulers may do so at once.</summary>
internal sealed class OverdueTasks(Database database, FailureRecorder failures, DispatchSignal dispatch)
{
    /// <summary>Takes tasks back from workers that have fallen silent.</summary>
    /// <returns>How many.</returns>
    public async Task<int> ExpireLeasesAsync(CancellationToken cancellation)
    {
        var lost = await database.QueryAsync($"""
            SELECT job_id, number, attempt, worker, memory, coalesce(memory_used, 0), memory_limit FROM tasks LEFT JOIN workers ON id = worker
            WHERE state IN ('sent', 'running') AND state <> 'sent' AND due_at <= {Sql.Now}
            """, Explain, cancellation);
        int expired = await failures.RecordAsync(lost, cancellation);
        Metrics.ExpiredLeases.Add(expired);
        return expired;
    }

    /// <summary>Queues again the tasks whose message nobody has claimed. That uses none of their attempts.</summary>
    /// <returns>How many.</returns>
    public async Task<int> ResendAsync(CancellationToken cancellation)
    {
        int resent = await RequeueAsync($"state IN ('sent', 'running') AND state <> 'running'", $"ready_at", cancellation);
        Metrics.Resends.Add(resent);
        return resent;
    }

    /// <summary>Queues the tasks whose start time has come, or whose pause before a retry is over.</summary>
    public Task<int> ReleaseHeldAsync(CancellationToken cancellation) => RequeueAsync($"state = 'held'", $"due_at", cancellation);

    /// <summary>For the only process, as it starts: nothing that was sent or running before can still be.</summary>
    public async Task RecoverAloneAsync(CancellationToken cancellation)
    {
        await database.ExecuteAsync($"UPDATE tasks SET due_at = 0 WHERE state IN ('sent', 'running')", cancellation);
        await ExpireLeasesAsync(cancellation);
        await ResendAsync(cancellation);
        await database.ExecuteAsync($"DELETE FROM workers", cancellation);
    }

    /// <summary>A process that the system kills for its memory cannot report that, so its last heartbeat has to tell.</summary>
    private static FailedAttempt Explain(Row row)
    {
        var lease = TaskSql.ReadLease(row);
        string worker = row.Text();
        long needed = row.Long();
        var memory = new WorkerMemory(Used: row.Long(), Limit: row.LongOrNull() ?? long.MaxValue);
        var attempt = memory.IsNearLimit || needed > memory.Limit
            ? new FailedAttempt(lease, FailureKind.OutOfMemory,
                $"The worker {worker} died, most likely out of memory: it may use {WorkerMemory.Megabytes(memory.Limit)}, "
                + $"had {WorkerMemory.Megabytes(memory.Used)} in use, and the task may need {WorkerMemory.Megabytes(needed)}.")
            : new FailedAttempt(lease, FailureKind.LeaseExpired, $"The worker {worker} died or froze while it held the task.");
        return attempt with { IsOverdue = true };
    }

    private async Task<int> RequeueAsync(Sql state, Sql readyAt, CancellationToken cancellation)
    {
        int total = 0, moved;
        do
        {
            total += moved = await database.ExecuteAsync($"""
                UPDATE tasks SET state = 'pending', ready_at = {readyAt} WHERE (job_id, number) IN (
                    SELECT job_id, number FROM tasks WHERE {state} AND due_at <= {Sql.Now}
                    ORDER BY due_at LIMIT {JobRange.ChunkSize} {Sql.SkipLocked})
                """, cancellation);
            if (moved > 0)
                dispatch.Signal();
        }
        while (moved == JobRange.ChunkSize);
        return total;
    }
}
