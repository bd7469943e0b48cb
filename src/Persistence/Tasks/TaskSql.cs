using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <summary>What the statements on tasks have in common.</summary>
internal static class TaskSql
{
    /// <summary>
    /// The state, for a statement that finds its tasks by key. Written so, it matches no partial index: statistics from before a
    /// large submission would have the planner read the whole of the pending index for each key.
    /// </summary>
    public static Fragment State { get; } = new("tasks.state || ''", "tasks.state || ''");

    /// <summary>Matches the tasks that are still running under the leases of <see cref="Of"/>.</summary>
    public static Sql StillLeased { get; } =
        $"tasks.job_id = v.job AND tasks.number = v.task AND tasks.attempt = v.lease_attempt AND {State} = 'running'";

    /// <summary>In key order, as every statement locks them.</summary>
    public static Rows<T> Of<T>(IEnumerable<T> items, Func<T, Lease> lease) =>
        Rows.Of(items.OrderBy(item => (lease(item).Job, lease(item).Task)))
            .With("job", item => lease(item).Job).With("task", item => lease(item).Task).With("lease_attempt", item => lease(item).Attempt);

    public static Lease ReadLease(Row row) => new(row.Long(), row.Int(), row.Int());

    /// <summary>Cancels what is left of these jobs, which the caller has locked, and drops their saved state.</summary>
    public static Task AbandonAsync(Session session, IEnumerable<long> jobs) => session.ExecuteAsync($"""
        UPDATE tasks SET input = NULL, shared = NULL, output = NULL, finished_at = coalesce(finished_at, {Sql.Now}),
            state = CASE WHEN state IN ('succeeded', 'failed') THEN state ELSE 'cancelled' END
        FROM {Rows.OfIds(jobs)}
        WHERE job_id = v.id AND (state NOT IN ('succeeded', 'failed', 'cancelled') OR coalesce(input, shared, output) IS NOT NULL)
        """);
}
