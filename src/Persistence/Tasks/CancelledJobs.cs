using Coppice.Contracts;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <summary>A branch of a round that was cut short.</summary>
/// <param name="Output">Null if it never ran.</param>
internal sealed record CutBranch(NewTask Step, byte[]? Output);

internal sealed record CutRound(IReadOnlyList<CutBranch> Branches, NewTask Join);

/// <summary>
/// Saves what the steps of a cancelled job had found. The job is cancelled at once, but a step that is running keeps its lease and
/// is asked to stop. Each branch then adds its output, and the worker of the last joins them and closes the job with that cover.
/// </summary>
internal sealed class CancelledJobs(Database database, DispatchSignal dispatch)
{
    /// <summary>Asks the running steps of these jobs to stop, and cancels their other tasks. The caller has locked the jobs.</summary>
    /// <returns>The jobs that have such a step. Their saved state is kept until they are closed.</returns>
    public static async Task<HashSet<long>> StopStepsAsync(Session session, IEnumerable<long> jobs)
    {
        HashSet<long> stopping = [.. await session.QueryAsync($"""
            UPDATE tasks SET stop_attempt = attempt FROM {Rows.OfIds(jobs)}
            WHERE job_id = v.id AND {TaskSql.State} = 'running' AND micros IS NULL AND checked_attempt = attempt RETURNING job_id
            """, row => row.Long())];
        await session.ExecuteAsync($"""
            UPDATE tasks SET state = 'cancelled', finished_at = {Sql.Now} FROM {Rows.OfIds(stopping)}
            WHERE job_id = v.id AND state NOT IN ('succeeded', 'failed', 'cancelled') AND NOT (state = 'running' AND stop_attempt = attempt)
            """);
        return stopping;
    }

    /// <returns>The whole round if this was its last running branch, whose lease then goes on; otherwise null.</returns>
    public async Task<CutRound?> AddOutputAsync(Completion.Produced branch, CancellationToken cancellation)
    {
        var (lease, round) = (branch.Task.Lease, branch.Task.Round!.Value);
        var cut = await database.WriteAsync(async session =>
        {
            await JobLocks.LockAsync(session, [lease.Job]);
            bool isLast = await session.NumberAsync(
                $"SELECT count(*) FROM tasks WHERE job_id = {lease.Job} AND number <> {lease.Task} AND {TaskSql.State} = 'running'") == 0;
            int ours = await session.ExecuteAsync($"""
                UPDATE tasks SET output = {branch.Output}, state = {(isLast ? "running" : "cancelled")}, finished_at = {Sql.Now}
                FROM {TaskSql.Of([lease], each => each)} WHERE {TaskSql.StillLeased}
                """);
            return ours > 0 && isLast ? await ReadRoundAsync(session, lease.Job, round) : null;
        }, cancellation);
        dispatch.Signal();
        return cut;
    }

    /// <summary>Ends the job's last task, and drops its saved state.</summary>
    /// <param name="best">Null leaves the cover that was stored before.</param>
    /// <returns>Whether the lease was still good.</returns>
    public async Task<bool> CloseAsync(Lease lease, StoredResult? best, CancellationToken cancellation)
    {
        bool closed = await database.WriteAsync(async session =>
        {
            await JobLocks.LockAsync(session, [lease.Job]);
            if (await session.NumberAsync($"SELECT count(*) FROM {TaskSql.Of([lease], each => each)} JOIN tasks ON {TaskSql.StillLeased}") == 0)
                return false;
            if (best is not null)
                await ResultSql.SaveAsync(session, [(lease.Job, best)], JobState.Cancelled);
            await TaskSql.AbandonAsync(session, [lease.Job]);
            return true;
        }, cancellation);
        dispatch.Signal();
        return closed;
    }

    private static async Task<CutRound> ReadRoundAsync(Session session, long job, Round round)
    {
        var tasks = await session.QueryAsync(
            $"SELECT kind, input, output FROM tasks WHERE job_id = {job} AND number BETWEEN {round.FirstBranch} AND {round.Join} ORDER BY number",
            row => new CutBranch(new NewTask(row.Text(), row.BytesOrEmpty()), row.BytesOrNull()));
        return new CutRound(tasks[..^1], tasks[^1].Step);
    }
}
