using System.Diagnostics;
using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Contracts.Messages;
using Coppice.Persistence.Counting;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;

namespace Coppice.Persistence.Jobs;

/// <summary>
/// Cancels, retries, pauses and reorders jobs, a chunk to a transaction and from the front, where the running ones are.
/// Each is safe to repeat.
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
    /// <param name="cause">Only those that failed for this <see cref="FailureGroup.Cause"/>.</param>
    /// <returns>How many there were.</returns>
    public Task<int> RetryAsync(JobRange range, bool cancelledToo, string? cause = null) => InChunksAsync(range, async (session, chunk) =>
    {
        var jobs = await JobLocks.LockAsync(session, chunk, JobState.Failed, cancelledToo ? JobState.Cancelled : JobState.Failed);
        if (cause is not null)
            jobs = [.. jobs.IntersectBy(await FailureGroups.JobsAsync(session, chunk, cause), job => job.Id)];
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
        await PausedTasks.HoldAsync(session, jobs.Select(job => job.Id));
        return await CountAsync(session, jobs, JobState.Queued);
    });

    /// <summary>Holds back a batch's jobs that have not begun, or lets them go.</summary>
    /// <returns>How many there were.</returns>
    public async Task<int> SetPausedAsync(JobRange batch, bool paused)
    {
        await database.ExecuteAsync($"UPDATE batches SET paused = {paused} WHERE id = {batch.Batch}", CancellationToken.None);
        return await InChunksAsync(batch, async (session, chunk) =>
        {
            var jobs = (await JobLocks.LockUnsolvedAsync(session, chunk)).Select(job => job.Id);
            return await (paused ? PausedTasks.HoldAsync(session, jobs) : PausedTasks.ReleaseAsync(session, jobs));
        });
    }

    /// <summary>Moves a batch to another priority. Ended tasks move too, since a round and a retry take their group from one.</summary>
    /// <returns>How many of its jobs are queued or running.</returns>
    public async Task<int> SetPriorityAsync(JobRange batch, int priority)
    {
        await database.ExecuteAsync($"UPDATE batches SET priority = {priority} WHERE id = {batch.Batch}", CancellationToken.None);
        return await InChunksAsync(batch, async (session, chunk) =>
        {
            var jobs = await JobLocks.LockUnsolvedAsync(session, chunk);
            // Of two changes at once, the tasks must end up with the one that the batch has.
            int latest = (int)await session.NumberAsync($"SELECT coalesce(max(priority), 0) FROM batches WHERE id = {batch.Batch}");
            var rows = Rows.Of(jobs).With("id", job => job.Id);
            await session.ExecuteAsync($"UPDATE tasks SET lane = {DispatchGroups.KeyOf(latest, batch.Batch)} FROM {rows} WHERE job_id = v.id");
            return jobs.Count(job => job.State is JobState.Queued or JobState.Running);
        });
    }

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
