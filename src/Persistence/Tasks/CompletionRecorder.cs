using Coppice.Contracts;
using Coppice.Persistence.Counting;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <summary>Ends tasks. Their outputs, and all that follows from them, are stored in the same transaction.</summary>
internal sealed class CompletionRecorder(Database database, DispatchSignal dispatch)
{
    /// <returns>How many were still this worker's to finish. The others change nothing.</returns>
    public async Task<int> FinishAsync(IReadOnlyList<Completion> completions, CancellationToken cancellation)
    {
        if (completions.Count == 0)
            return 0;
        var accepted = await database.WriteAsync(async session =>
        {
            await JobLocks.LockAsync(session, completions.Select(completion => completion.Task.Lease.Job));
            var ours = await EndTasksAsync(session, completions);
            await SaveResultsAsync(session,
                [.. ours.OfType<Completion.Solved>().Select(solved => (solved.Task.Lease.Job, solved.Result))], final: true);
            foreach (var fork in ours.OfType<Completion.Forked>())
                await BeginRoundAsync(session, fork);
            foreach (var task in ours.Select(completion => completion.Task))
            {
                if (task.IsBranch)
                    await ReleaseJoinAsync(session, task.Lease.Job, task.Round!.Value);
                else if (task.Round is { } round)
                    await DropOutputsAsync(session, task.Lease.Job, round);
            }
            return ours;
        }, cancellation);
        dispatch.Signal();
        var results = accepted.OfType<Completion.Solved>().ToList();
        Metrics.Finished(JobState.Succeeded, results.Count);
        results.ForEach(solved => Metrics.Solve.Record(solved.Result.Summary.Seconds));
        return accepted.Count;
    }

    private static async Task<List<Completion>> EndTasksAsync(Session session, IReadOnlyList<Completion> completions)
    {
        var rows = TaskSql.Of(completions, completion => completion.Task.Lease)
            .With("span", completion => completion.Span.Id)
            .With("began", completion => Microseconds.Of(completion.Span.Start))
            .With("ended", completion => Microseconds.Of(completion.Span.End))
            .With("output", completion => (completion as Completion.Produced)?.Output);
        var ended = await session.QueryAsync($"""
            UPDATE tasks SET state = 'succeeded', span = v.span, started_at = v.began, finished_at = v.ended, error = NULL,
                input = NULL, shared = NULL, output = v.output
            FROM {rows} WHERE {TaskSql.StillLeased} RETURNING job_id, number, attempt
            """, TaskSql.ReadLease);
        return [.. completions.IntersectBy(ended, completion => completion.Task.Lease)];
    }

    private static async Task SaveResultsAsync(Session session, List<(long Job, StoredResult Result)> results, bool final)
    {
        await session.ExecuteAsync($"""
            INSERT INTO results (job_id, data) SELECT *
            FROM {Rows.Of(results).With("job", item => item.Job).With("data", item => item.Result.Data)}
            WHERE true ON CONFLICT (job_id) DO UPDATE SET data = excluded.data
            """);
        var rows = Rows.Of(results.Select(item => (item.Job, item.Result.Summary))).With("job", item => item.Job)
            .With("status", item => item.Summary.Status).With("parts", item => item.Summary.Count)
            .With("max_weight", item => item.Summary.MaxWeight).With("lower_bound", item => item.Summary.LowerBound)
            .With("seconds", item => item.Summary.Seconds);
        await session.ExecuteAsync($"""
            UPDATE jobs SET status = v.status, count = v.parts, max_weight = v.max_weight,
                lower_bound = v.lower_bound, seconds = v.seconds,
                state = {(final ? "succeeded" : "running")}, finished_at = CASE WHEN {final} THEN {Sql.Now} END
            FROM {rows} WHERE id = v.job AND state || '' = 'running'
            """);
        var deltas = new CountDeltas();
        if (final)
            results.ForEach(item => deltas.Move(item.Job, JobState.Running, JobState.Succeeded, item.Result.Summary.Status));
        await deltas.SaveAsync(session);
    }

    /// <summary>
    /// A plan or join is its job's latest task, so the round takes the numbers after it. In the trace, branches lie under the step
    /// that forked them and every join lies under the plan, so a long search does not nest ever deeper.
    /// </summary>
    private static async Task BeginRoundAsync(Session session, Completion.Forked fork)
    {
        var (job, number, _) = fork.Task.Lease;
        int first = number + 1, join = first + fork.Branches.Count;
        var rows = Rows.Of(fork.Branches.Append(fork.Join).Index())
            .With("number", task => first + task.Index).With("kind", task => task.Item.Kind).With("input", task => task.Item.Input)
            .With("state", task => first + task.Index == join ? "blocked" : "pending")
            .With("shared", task => first + task.Index == join ? fork.Shared : null);
        await session.ExecuteAsync($"""
            INSERT INTO tasks (number, kind, input, state, shared, job_id, lane, memory, parent_span, first_branch, join_number,
                share, attempt, failures, ready_at)
            SELECT v.*, job_id, lane, memory, CASE WHEN v.number = {join} THEN coalesce(parent_span, span) ELSE span END,
                {first}, {join},
                0, 0, 0, {Sql.Now}
            FROM {rows} JOIN tasks ON job_id = {job} AND tasks.number = {number}
            """);
        if (fork.Best is not { } best)
            return;
        await SaveResultsAsync(session, [(job, best)], final: false);
        await session.ExecuteAsync($"""
            INSERT INTO progress (job_id, task, at, count, max_weight, lower_bound)
            VALUES ({job}, {number}, {Sql.Now}, {best.Summary.Count}, {best.Summary.MaxWeight}, {best.Summary.LowerBound})
            """);
    }

    private static Task<int> ReleaseJoinAsync(Session session, long job, Round round) => session.ExecuteAsync($"""
        UPDATE tasks SET state = 'pending', ready_at = {Sql.Now} WHERE job_id = {job} AND number = {round.Join} AND state = 'blocked'
        AND NOT EXISTS (SELECT 1 FROM tasks WHERE job_id = {job} AND number >= {round.FirstBranch}
            AND number < {round.Join} AND state <> 'succeeded')
        """);

    private static Task<int> DropOutputsAsync(Session session, long job, Round round) => session.ExecuteAsync(
        $"UPDATE tasks SET output = NULL WHERE job_id = {job} AND number >= {round.FirstBranch} AND number < {round.Join}");
}
