using Coppice.Contracts;
using Coppice.Contracts.Messages;
using Coppice.Persistence.Counting;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <param name="OfCancelledJobs">Not stored; they are for <see cref="CancelledJobs"/>.</param>
internal sealed record FinishReport(List<Completion> Stored, List<Completion> OfCancelledJobs);

/// <summary>Ends tasks. Their outputs, and all that follows from them, are stored in the same transaction.</summary>
internal sealed class CompletionRecorder(Database database, DispatchSignal dispatch)
{
    /// <summary>A completion that is no longer this worker's to store changes nothing.</summary>
    public async Task<FinishReport> FinishAsync(IReadOnlyList<Completion> completions, CancellationToken cancellation)
    {
        if (completions.Count == 0)
            return new FinishReport([], []);
        var report = await database.WriteAsync(async session =>
        {
            var jobs = await JobLocks.LockAsync(session, completions.Select(completion => completion.Task.Lease.Job));
            var byCancelled = completions.ToLookup(completion => jobs.GetValueOrDefault(completion.Task.Lease.Job) == JobState.Cancelled);
            var ours = await EndTasksAsync(session, [.. byCancelled[false]]);
            await SucceedAsync(session, [.. ours.OfType<Completion.Solved>()]);
            foreach (var fork in ours.OfType<Completion.Forked>())
                await BeginRoundAsync(session, fork);
            foreach (var task in ours.Select(completion => completion.Task))
            {
                if (task.IsBranch)
                    await ReleaseJoinAsync(session, task, task.Round!.Value);
                else if (task.Round is { } round)
                    await DropOutputsAsync(session, task.Lease.Job, round);
            }
            return new FinishReport(ours, [.. byCancelled[true]]);
        }, cancellation);
        dispatch.Signal();
        var results = report.Stored.OfType<Completion.Solved>().ToList();
        Metrics.Finished(JobState.Succeeded, results.Count);
        results.ForEach(solved => Metrics.Solve.Record(solved.Result.Summary.Seconds));
        return report;
    }

    private static async Task<List<Completion>> EndTasksAsync(Session session, List<Completion> completions)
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

    private static async Task SucceedAsync(Session session, List<Completion.Solved> results)
    {
        await ResultSql.SaveAsync(session, results.ConvertAll(solved => (solved.Task.Lease.Job, solved.Result)), JobState.Succeeded);
        var deltas = new CountDeltas();
        results.ForEach(solved => deltas.Move(solved.Task.Lease.Job, JobState.Running, JobState.Succeeded, solved.Result.Summary.Status));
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
                share, attempt, failures, ready_at, protocol)
            SELECT v.*, job_id, lane, memory, CASE WHEN v.number = {join} THEN coalesce(parent_span, span) ELSE span END,
                {first}, {join}, 0, 0, 0, {Sql.Now}, {Protocol.Current}
            FROM {rows} JOIN tasks ON job_id = {job} AND tasks.number = {number}
            """);
        if (fork.Best is not { } best)
            return;
        await ResultSql.SaveAsync(session, [(job, best)], JobState.Running);
        await session.ExecuteAsync($"""
            INSERT INTO progress (job_id, task, at, count, max_weight, total_weight, lower_bound)
            VALUES ({job}, {number}, {Sql.Now}, {best.Summary.Count}, {best.Summary.MaxWeight}, {best.Summary.TotalWeight},
                {best.Summary.LowerBound})
            """);
    }

    /// <summary>Queues the join if this branch was the last.</summary>
    private static async Task ReleaseJoinAsync(Session session, ClaimedTask branch, Round round)
    {
        long job = branch.Lease.Job;
        // An older worker began the round, and might not be able to read the output that this one has written.
        if (branch.Protocol < Protocol.Current)
        {
            await session.ExecuteAsync(
                $"UPDATE tasks SET protocol = {Protocol.Current} WHERE job_id = {job} AND number = {round.Join} AND protocol < {Protocol.Current}");
        }
        await session.ExecuteAsync($"""
            UPDATE tasks SET state = 'pending', ready_at = {Sql.Now} WHERE job_id = {job} AND number = {round.Join} AND state = 'blocked'
            AND NOT EXISTS (SELECT 1 FROM tasks WHERE job_id = {job} AND number >= {round.FirstBranch}
                AND number < {round.Join} AND state <> 'succeeded')
            """);
    }

    private static Task<int> DropOutputsAsync(Session session, long job, Round round) => session.ExecuteAsync(
        $"UPDATE tasks SET output = NULL WHERE job_id = {job} AND number >= {round.FirstBranch} AND number < {round.Join}");
}
