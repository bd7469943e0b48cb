using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <summary>Reads what a claimed step needs besides its instance and its own state.</summary>
internal sealed class StepInputs(Database database)
{
    /// <summary>More unfinished batches than this leave a job one slot in any cluster, so they are not counted.</summary>
    private const int MostBatches = 10_000;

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
    public async Task<int> FairWidthAsync(CancellationToken cancellation)
    {
        // The jobs come from the batches' counts, since counting thousands of tasks for every plan and join would saturate the database.
        var (slots, jobs) = (await database.QueryAsync($"""
            SELECT (SELECT coalesce(sum(slots), 0) FROM workers WHERE expires_at > {Sql.Now}),
                (SELECT coalesce(sum(queued + running), 0) FROM (
                    SELECT queued, running FROM batches WHERE finished_at IS NULL AND coalesce(start_at, 0) <= {Sql.Now} LIMIT {MostBatches}) AS live)
                + (SELECT coalesce(sum(queued + running), 0) FROM tallies)
            """, row => (row.Long(), row.Long()), cancellation)).Single();
        return (int)Math.Max(1, slots / Math.Max(1, jobs));
    }
}
