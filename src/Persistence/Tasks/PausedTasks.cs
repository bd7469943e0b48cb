using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <summary>
/// A paused batch's plans are held with no time to be due at, so dispatch, the backlog and the reaper of any release pass them by.
/// Branches and joins are never held: a search's time limit runs by the clock, so a job that has begun goes on to its end.
/// The caller has locked the jobs, and each statement goes by the batch's row as it is now, so changes may overlap and be repeated.
/// </summary>
internal static class PausedTasks
{
    /// <summary>Holds the waiting plans of those jobs whose batch is paused. A message that was sent for one then claims nothing.</summary>
    public static Task<int> HoldAsync(Session session, IEnumerable<long> jobs) => session.ExecuteAsync($"""
        UPDATE tasks SET state = 'held', due_at = NULL FROM {Rows.OfIds(jobs)} JOIN batches ON batches.id = v.id / {Ids.PerBatch}
        WHERE job_id = v.id AND paused AND join_number IS NULL AND {TaskSql.State} IN ('held', 'pending', 'sent')
        """);

    /// <summary>Lets go the held plans of those jobs whose batch is not paused, but not before its start time.</summary>
    public static Task<int> ReleaseAsync(Session session, IEnumerable<long> jobs) => session.ExecuteAsync($"""
        UPDATE tasks SET state = CASE WHEN start_at > {Sql.Now} THEN 'held' ELSE 'pending' END, due_at = start_at, ready_at = {Sql.Now}
        FROM {Rows.OfIds(jobs)} JOIN batches ON batches.id = v.id / {Ids.PerBatch}
        WHERE job_id = v.id AND NOT paused AND due_at IS NULL AND {TaskSql.State} = 'held'
        """);
}
