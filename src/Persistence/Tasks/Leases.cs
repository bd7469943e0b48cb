using Coppice.Contracts;
using Coppice.Contracts.Messages;
using Coppice.Persistence.Counting;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <summary>Grants and renews workers' leases on tasks.</summary>
internal sealed class Leases(Database database, StoreOptions options)
{
    /// <summary>
    /// Claims those of the attempts that nobody has begun, and that this release can read. A repeated, late or stale message
    /// therefore claims nothing.
    /// </summary>
    public async Task<List<ClaimedTask>> ClaimAsync(
        string worker, IReadOnlyList<(Lease Lease, string DispatchSpan)> tickets, CancellationToken cancellation)
    {
        var claimed = await database.WriteAsync(async session =>
        {
            var jobs = await JobLocks.LockAndReadAsync(session, tickets.Select(ticket => ticket.Lease.Job));
            var tasks = await session.QueryAsync($"""
                UPDATE tasks SET state = 'running', attempt = v.lease_attempt, checked_attempt = v.lease_attempt,
                    worker = {worker}, dispatch_span = v.span, span = NULL,
                    started_at = {Sql.Now}, due_at = {Sql.Now} + {options.Lease}
                FROM {TaskSql.Of(tickets, ticket => ticket.Lease).With("span", ticket => ticket.DispatchSpan)}
                WHERE job_id = v.job AND number = v.task AND attempt = v.lease_attempt - 1 AND {TaskSql.State} IN ('pending', 'sent')
                AND protocol <= {Protocol.Current}
                RETURNING job_id, number, attempt, kind, micros, first_branch, join_number, input, started_at - ready_at, protocol
                """, row => (Lease: TaskSql.ReadLease(row), Kind: row.Text(), Micros: row.IntOrNull(), First: row.IntOrNull(),
                    Join: row.IntOrNull(), Input: row.BytesOrEmpty(), Waited: row.Long(), Protocol: row.Int()));
            var started = await StartJobsAsync(session, tasks.Where(task => task.Join is null).Select(task => task.Lease.Job));
            return tasks.ConvertAll(task => (task.Waited, Task: new ClaimedTask(
                task.Lease, task.Kind, task.Micros is not null, task is { First: { } first, Join: { } join }
                    ? new Round(first, join)
                    : null,
                task.Input, jobs[task.Lease.Job].Instance, jobs[task.Lease.Job].Problem,
                started.Contains(task.Lease.Job) ? TimeSpan.Zero : jobs[task.Lease.Job].Age, task.Protocol)));
        }, cancellation);
        claimed.ForEach(claim => Metrics.Wait.Record(claim.Waited / 1e6));
        return claimed.ConvertAll(claim => claim.Task);
    }

    public Task RenewAsync(IEnumerable<Lease> leases, CancellationToken cancellation) => database.ExecuteAsync(
        $"UPDATE tasks SET due_at = {Sql.Now} + {options.Lease} FROM {TaskSql.Of(leases, lease => lease)} WHERE {TaskSql.StillLeased}", cancellation);

    /// <summary>Those of the leases whose step should end now, with the reason.</summary>
    public async Task<Dictionary<Lease, StopReason>> ToStopAsync(IReadOnlyList<Lease> leases, CancellationToken cancellation)
    {
        var held = (await database.QueryAsync($"""
            SELECT job_id, number, attempt, CASE WHEN stop_attempt = attempt THEN (SELECT state FROM jobs WHERE id = job_id) END
            FROM {TaskSql.Of(leases, lease => lease)} JOIN tasks ON {TaskSql.StillLeased}
            """, row => (TaskSql.ReadLease(row), row.TextOrNull()), cancellation)).ToDictionary();
        Dictionary<Lease, StopReason> stops = [];
        foreach (var lease in leases)
        {
            if (!held.TryGetValue(lease, out string? stateOfStoppedJob))
                stops[lease] = StopReason.LeaseLost;
            else if (stateOfStoppedJob is not null)
                stops[lease] = stateOfStoppedJob == "cancelled" ? StopReason.Cancelled : StopReason.Preempted;
        }
        return stops;
    }

    /// <returns>Those of the jobs that were still queued.</returns>
    private static async Task<HashSet<long>> StartJobsAsync(Session session, IEnumerable<long> jobs)
    {
        var started = await session.QueryAsync($"""
            UPDATE jobs SET state = 'running', started_at = {Sql.Now} FROM {Rows.Of(jobs).With("job", id => id)}
            WHERE id = v.job AND state || '' = 'queued' RETURNING id
            """, row => row.Long());
        var deltas = new CountDeltas();
        started.ForEach(job => deltas.Move(job, JobState.Queued, JobState.Running));
        await deltas.SaveAsync(session);
        return [.. started];
    }
}
