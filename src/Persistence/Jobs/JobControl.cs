using System.Diagnostics;
using Coppice.Contracts;
using Coppice.Contracts.Messages;
using Coppice.Persistence.Counting;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;

namespace Coppice.Persistence.Jobs;

/// <summary>
/// Cancels and retries jobs, a chunk to a transaction and from the front, where the running ones are. Both are safe to repeat.
/// </summary>
internal sealed class JobControl(Database database, DispatchSignal dispatch, StoreOptions options)
{
    private static readonly TimeSpan StopPoll = TimeSpan.FromMilliseconds(50);

    /// <summary>Cancels the jobs that are queued or running. It waits a little for running steps to save their best cover.</summary>
    /// <returns>How many there were.</returns>
    public async Task<int> CancelAsync(JobRange range)
    {
        HashSet<long> stopping = [];
        int cancelled = await InChunksAsync(range, async (session, chunk) =>
        {
            var jobs = await JobLocks.LockAsync(session, chunk, JobState.Queued, JobState.Running);
            var rows = Rows.Of(jobs).With("id", job => job.Id);
            await session.ExecuteAsync(
                $"UPDATE jobs SET state = 'cancelled', finished_at = {Sql.Now} FROM {rows} WHERE jobs.id = v.id");
            var stopped = await CancelledJobs.StopStepsAsync(session, jobs.Where(job => job.State == JobState.Running).Select(job => job.Id));
            await TaskSql.AbandonAsync(session, jobs.Select(job => job.Id).Except(stopped));
            stopping.UnionWith(stopped);
            return await CountAsync(session, jobs, JobState.Cancelled);
        });
        Metrics.Finished(JobState.Cancelled, cancelled);
        await WaitForStepsAsync(stopping);
        return cancelled;
    }

    /// <summary>Starts failed jobs again from their plan. Task numbers go on rising, so no old message fits a new task.</summary>
    /// <returns>How many there were.</returns>
    public Task<int> RetryAsync(JobRange range, bool cancelledToo) => InChunksAsync(range, async (session, chunk) =>
    {
        var jobs = await JobLocks.LockAsync(session, chunk, JobState.Failed, cancelledToo ? JobState.Cancelled : JobState.Failed);
        var rows = Rows.Of(jobs).With("id", job => job.Id);
        await TaskSql.AbandonAsync(session, jobs.Select(job => job.Id));
        await session.ExecuteAsync($"""
            UPDATE jobs SET state = 'queued', started_at = NULL, finished_at = NULL, error = NULL FROM {rows} WHERE jobs.id = v.id
            """);
        await session.ExecuteAsync($"""
            INSERT INTO tasks (job_id, number, kind, state, lane, micros, memory, share, attempt, failures, ready_at, protocol)
            SELECT v.id, (SELECT max(number) + 1 FROM tasks WHERE job_id = v.id), kind, 'pending',
                lane, micros, memory, 0, 0, 0, {Sql.Now}, {Protocol.Current}
            FROM {rows} JOIN tasks AS plan ON plan.job_id = v.id AND plan.number = 0
            """);
        return await CountAsync(session, jobs, JobState.Queued);
    });

    private static async Task<int> CountAsync(Session session, List<LockedJob> jobs, JobState to)
    {
        var deltas = new CountDeltas();
        jobs.ForEach(job => deltas.Move(job.Id, job.State, to));
        await deltas.SaveAsync(session);
        return jobs.Count;
    }

    /// <summary>So that a caller who cancels and then fetches the result gets the latest cover.</summary>
    private async Task WaitForStepsAsync(HashSet<long> jobs)
    {
        Sql running = $"SELECT 1 FROM {Rows.OfIds(jobs)} JOIN tasks ON job_id = v.id AND {TaskSql.State} = 'running'";
        for (var waited = Stopwatch.StartNew(); jobs.Count > 0 && waited.Elapsed < options.CancelWait; await Task.Delay(StopPoll))
        {
            if (await database.QueryAsync(running, row => row.Int(), CancellationToken.None) is [])
                return;
        }
    }

    /// <summary>It takes no cancellation: a caller who hangs up should not leave a batch half changed.</summary>
    private async Task<int> InChunksAsync(JobRange range, Func<Session, JobRange, Task<int>> change)
    {
        int changed = 0;
        foreach (var chunk in range.Chunks())
        {
            changed += await database.WriteAsync(session => change(session, chunk), CancellationToken.None);
            dispatch.Signal();
        }
        return changed;
    }
}
