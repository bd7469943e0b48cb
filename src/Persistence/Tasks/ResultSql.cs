using Coppice.Contracts;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

internal static class ResultSql
{
    /// <summary>Stores each result, and its figures on its job, which the caller has locked.</summary>
    /// <param name="state">The jobs' state from now on. For any but <see cref="JobState.Succeeded"/> the result is the best so far.</param>
    public static async Task SaveAsync(Session session, List<(long Job, StoredResult Result)> results, JobState state)
    {
        await session.ExecuteAsync($"""
            INSERT INTO results (job_id, data) SELECT *
            FROM {Rows.Of(results).With("job", item => item.Job).With("data", item => item.Result.Data)}
            WHERE true ON CONFLICT (job_id) DO UPDATE SET data = excluded.data
            """);
        var rows = Rows.Of(results.Select(item => (item.Job, item.Result.Summary))).With("job", item => item.Job)
            .With("status", item => item.Summary.Status).With("parts", item => item.Summary.Count)
            .With("max_weight", item => item.Summary.MaxWeight).With("total_weight", item => item.Summary.TotalWeight)
            .With("objective", item => item.Summary.Objective).With("lower_bound", item => item.Summary.LowerBound)
            .With("seconds", item => item.Summary.Seconds);
        await session.ExecuteAsync($"""
            UPDATE jobs SET status = v.status, count = v.parts, max_weight = v.max_weight, total_weight = v.total_weight,
                objective = v.objective, lower_bound = v.lower_bound, seconds = v.seconds,
                state = {state.Text()}, finished_at = CASE WHEN {state == JobState.Succeeded} THEN {Sql.Now} ELSE finished_at END
            FROM {rows} WHERE id = v.job
            """);
    }
}
