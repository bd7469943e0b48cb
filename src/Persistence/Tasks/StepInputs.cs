using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <summary>Reads what a claimed step needs besides its instance and its own state.</summary>
internal sealed class StepInputs(Database database)
{
    /// <summary>What the task's round shares; and for a join, its branches' outputs in order.</summary>
    public async Task<(byte[] Shared, List<byte[]> Outputs)> RoundStateAsync(ClaimedTask task, CancellationToken cancellation)
    {
        if (task.Round is not { } round)
            return ([], []);
        var blobs = await database.QueryAsync($"""
            SELECT CASE WHEN number = {round.Join} THEN shared ELSE output END FROM tasks
            WHERE job_id = {task.Lease.Job} AND number BETWEEN {(task.IsBranch ? round.Join : round.FirstBranch)} AND {round.Join}
            ORDER BY number
            """, row => row.BytesOrEmpty(), cancellation);
        return blobs.Count == 0 ? ([], []) : (blobs[^1], blobs[..^1]);
    }

    /// <summary>The live slots, divided among the jobs that are running or ready to.</summary>
    public async Task<int> FairWidthAsync(CancellationToken cancellation) => await database.ReadAsync(async session =>
    {
        long slots = await session.NumberAsync($"SELECT coalesce(sum(slots), 0) FROM workers WHERE expires_at > {Sql.Now}");
        long jobs = await session.NumberAsync($"""
            SELECT count(*) FROM (
                SELECT job_id FROM (SELECT job_id FROM tasks WHERE state = 'pending' ORDER BY lane LIMIT {8 * slots}) AS ready
                UNION
                SELECT job_id FROM (SELECT job_id FROM tasks WHERE state IN ('sent', 'running')
                    ORDER BY share DESC LIMIT {8 * slots}) AS busy) AS live
            """);
        return (int)Math.Max(1, slots / Math.Max(1, jobs));
    }, cancellation);
}
