using Coppice.Contracts;
using Coppice.Persistence.Counting;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Workers;

namespace Coppice.Persistence.Tasks;

/// <summary>Ends attempts that gave no outcome: the task is queued again, or its job fails.</summary>
internal sealed class FailureRecorder(Database database, StoreOptions options, DispatchSignal dispatch)
{
    private const int LongestPauseSeconds = 60;

    /// <returns>How many of the attempts were still running. The others change nothing.</returns>
    public async Task<int> RecordAsync(IReadOnlyList<FailedAttempt> attempts, CancellationToken cancellation)
    {
        if (attempts.Count == 0)
            return 0;
        var decisions = await database.WriteAsync(async session =>
        {
            var decisions = await DecideAsync(session, attempts);
            await EndAttemptsAsync(session, decisions);
            var deltas = new CountDeltas();
            await RequeueJobsAsync(session, decisions.Where(decision => decision is { Fatal: false, IsPlan: true }), deltas);
            await FailJobsAsync(session, [.. decisions.Where(decision => decision.Fatal).DistinctBy(decision => decision.Lease.Job)], deltas);
            await deltas.SaveAsync(session);
            return decisions;
        }, cancellation);
        dispatch.Signal();
        Metrics.Retries.Add(decisions.Count(decision => !decision.Fatal && decision.Attempt.Kind != FailureKind.HandedBack));
        Metrics.Finished(JobState.Failed, decisions.Where(decision => decision.Fatal).DistinctBy(decision => decision.Lease.Job).Count());
        return decisions.Count;
    }

    /// <summary>An overdue task is spared if its lease was renewed meanwhile, and left for the reaper's next pass if its job is locked.</summary>
    private async Task<List<Decision>> DecideAsync(Session session, IReadOnlyList<FailedAttempt> attempts)
    {
        var locked = await JobLocks.LockAsync(
            session, attempts.Select(attempt => attempt.Lease.Job), skipLocked: attempts.All(attempt => attempt.IsOverdue));
        var byLease = attempts.Where(attempt => locked.ContainsKey(attempt.Lease.Job)).ToDictionary(attempt => attempt.Lease);
        var rows = TaskSql.Of(byLease.Values, attempt => attempt.Lease).With("overdue", attempt => attempt.IsOverdue);
        var decisions = await session.QueryAsync($"""
            SELECT job_id, number, attempt, failures, join_number FROM {rows} JOIN tasks ON {TaskSql.StillLeased}
            WHERE NOT v.overdue OR due_at <= {Sql.Now}
            """, row => Decide(byLease[TaskSql.ReadLease(row)], failuresBefore: row.Int(), isPlan: row.IntOrNull() is null));
        // A step of a cancelled job was only left running to save its cover, so it is not tried again.
        var byCancelled = decisions.ToLookup(decision => locked[decision.Lease.Job] == JobState.Cancelled);
        await TaskSql.AbandonAsync(session, byCancelled[true].Select(decision => decision.Lease.Job));
        return [.. byCancelled[false]];
    }

    private Decision Decide(FailedAttempt attempt, int failuresBefore, bool isPlan)
    {
        int failures = failuresBefore + 1;
        return attempt.Kind switch
        {
            FailureKind.HandedBack => new(attempt, failuresBefore, Fatal: false, isPlan),
            FailureKind.Permanent => new(attempt, failures, Fatal: true, isPlan),
            FailureKind.OutOfMemory => new(
                attempt, Math.Max(failures, options.FailuresBeforeIsolation), Fatal: failuresBefore >= options.FailuresBeforeIsolation, isPlan),
            _ => new(attempt, failures, Fatal: failures >= options.MaxAttempts, isPlan),
        };
    }

    /// <summary>An attempt that another will follow moves to the history; a fatal one stays on its task.</summary>
    private static async Task EndAttemptsAsync(Session session, List<Decision> decisions)
    {
        Rows<Decision> RowsOf(IEnumerable<Decision> chosen) => TaskSql.Of(chosen, decision => decision.Lease)
            .With("error", decision => decision.Attempt.Error).With("span", decision => decision.Attempt.Span?.Id)
            .With("failures", decision => decision.Failures).With("micros", decision => decision.Attempt.Micros)
            .With("pause", decision => decision.Attempt.Kind == FailureKind.Transient ? PauseAfter(decision.Failures) : 0);
        await session.ExecuteAsync($"""
            INSERT INTO attempts (job_id, task, attempt, worker, sent_at, started_at, finished_at, dispatch_span, span, error)
            SELECT job_id, number, attempt, worker, sent_at, started_at, {Sql.Now}, dispatch_span, v.span, v.error
            FROM {RowsOf(decisions.Where(decision => !decision.Fatal && decision.Attempt.Error is not null))}
            JOIN tasks ON {TaskSql.StillLeased}
            """);
        await session.ExecuteAsync($"""
            UPDATE tasks SET state = CASE WHEN v.pause > 0 THEN 'held' ELSE 'pending' END,
                due_at = {Sql.Now} + v.pause, ready_at = {Sql.Now},
                failures = v.failures, error = coalesce(v.error, tasks.error), micros = coalesce(v.micros, tasks.micros),
                worker = NULL, started_at = NULL, dispatch_span = NULL
            FROM {RowsOf(decisions.Where(decision => !decision.Fatal))} WHERE {TaskSql.StillLeased}
            """);
        await session.ExecuteAsync($"""
            UPDATE tasks SET state = 'failed', failures = v.failures, error = v.error, span = v.span, finished_at = {Sql.Now}
            FROM {RowsOf(decisions.Where(decision => decision.Fatal))} WHERE {TaskSql.StillLeased}
            """);
    }

    private static long PauseAfter(int failures) => (long)(Math.Min(LongestPauseSeconds, Math.Pow(2, failures - 1)) * 1e6);

    private static async Task RequeueJobsAsync(Session session, IEnumerable<Decision> plans, CountDeltas deltas)
    {
        var requeued = await session.QueryAsync($"""
            UPDATE jobs SET state = 'queued', started_at = NULL FROM {Rows.Of(plans).With("job", decision => decision.Lease.Job)}
            WHERE id = v.job AND state || '' = 'running' RETURNING id
            """, row => row.Long());
        await PausedTasks.HoldAsync(session, requeued);
        requeued.ForEach(job => deltas.Move(job, JobState.Running, JobState.Queued));
    }

    private static async Task FailJobsAsync(Session session, List<Decision> fatal, CountDeltas deltas)
    {
        var rows = Rows.Of(fatal).With("job", decision => decision.Lease.Job).With("error", JobError);
        var failed = await session.QueryAsync($"""
            UPDATE jobs SET state = 'failed', error = v.error, finished_at = {Sql.Now} FROM {rows}
            WHERE id = v.job AND state || '' = 'running' RETURNING id
            """, row => row.Long());
        await TaskSql.AbandonAsync(session, failed);
        failed.ForEach(job => deltas.Move(job, JobState.Running, JobState.Failed));
    }

    private static string? JobError(Decision fatal) => fatal.Attempt.Kind switch
    {
        FailureKind.Permanent => fatal.Attempt.Error,
        FailureKind.OutOfMemory => $"{fatal.Attempt.Error} It ran nothing else meanwhile. {WorkerMemory.Advice}",
        _ => $"Gave up after {fatal.Failures} attempts. {fatal.Attempt.Error}",
    };

    private sealed record Decision(FailedAttempt Attempt, int Failures, bool Fatal, bool IsPlan)
    {
        public Lease Lease => Attempt.Lease;
    }
}
