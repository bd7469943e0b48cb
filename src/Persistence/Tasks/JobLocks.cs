using Coppice.Contracts;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

internal sealed record LockedJob(long Id, JobState State);

/// <summary>
/// A transaction that claims or ends a task first locks its job, and jobs are locked in order of id. So the branches of one
/// round end one after another, of which exactly one is the last; and a cancel comes wholly before a finish or wholly after.
/// </summary>
internal static class JobLocks
{
    private static readonly Fragment ForUpdate = new("FOR UPDATE OF jobs", "");
    private static readonly Fragment ForUpdateUnlessLocked = new("FOR UPDATE OF jobs SKIP LOCKED", "");

    public static async Task<Dictionary<long, JobState>> LockAsync(Session session, IEnumerable<long> jobs, bool skipLocked = false) =>
        (await session.QueryAsync($"""
            SELECT jobs.id, state FROM {Rows.OfIds(jobs)} JOIN jobs ON jobs.id = v.id
            ORDER BY jobs.id {(skipLocked ? ForUpdateUnlessLocked : ForUpdate)}
            """, Read)).ToDictionary(job => job.Id, job => job.State);

    /// <summary>With what a worker needs to know of each, and how long ago it started.</summary>
    public static async Task<Dictionary<long, (string Instance, string Problem, TimeSpan Age)>> LockAndReadAsync(
        Session session, IEnumerable<long> jobs) => (await session.QueryAsync($"""
            SELECT jobs.id, instance_id, problem, coalesce({Sql.Now} - started_at, 0) FROM {Rows.OfIds(jobs)} JOIN jobs ON jobs.id = v.id
            ORDER BY jobs.id {ForUpdate}
            """, row => (row.Long(), (row.Text(), row.Text(), TimeSpan.FromMicroseconds(row.Long()))))).ToDictionary();

    /// <summary>Those of the range that are in one of the states.</summary>
    public static Task<List<LockedJob>> LockAsync(Session session, JobRange range, JobState state, JobState otherState) =>
        session.QueryAsync($"""
            SELECT id, state FROM jobs WHERE id >= {range.First} AND id < {range.End}
            AND state || '' IN ({state.Text()}, {otherState.Text()})
            ORDER BY id {ForUpdate}
            """, Read);

    /// <summary>Those of the range that may still run, now or after a retry.</summary>
    public static Task<List<LockedJob>> LockUnsolvedAsync(Session session, JobRange range) => session.QueryAsync(
        $"SELECT id, state FROM jobs WHERE id >= {range.First} AND id < {range.End} AND state <> 'succeeded' ORDER BY id {ForUpdate}", Read);

    private static LockedJob Read(Row row) => new(row.Long(), States.Parse<JobState>(row.Text()));
}
