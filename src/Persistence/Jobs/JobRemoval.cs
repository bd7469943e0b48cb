using Coppice.Contracts;
using Coppice.Persistence.Counting;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Jobs;

/// <summary>Deletes jobs that have ended, with all that belongs to them, and a batch once it has no job left.</summary>
internal sealed class JobRemoval(Database database)
{
    private static readonly Fragment[] Belongings =
        [.. new[] { "tasks", "attempts", "results", "progress" }.Select(table => new Fragment(table, table))];

    /// <returns>How many jobs were deleted.</returns>
    public async Task<int> DeleteAsync(JobRange range)
    {
        int deleted = 0;
        foreach (var chunk in range.Chunks())
            deleted += await database.WriteAsync(session => DeleteAsync(session, chunk), CancellationToken.None);
        await database.WriteAsync(async session =>
        {
            await session.LockAsync(AdvisoryLock.Counts);
            int emptied = await session.ExecuteAsync($"""
                DELETE FROM batches WHERE id = {range.Batch}
                AND (SELECT min(id) FROM jobs WHERE id >= {Ids.JobAt(range.Batch, 0)} AND id < {Ids.JobAt(range.Batch + 1, 0)}) IS NULL
                """);
            return emptied == 0 ? 0 : await session.ExecuteAsync($"DELETE FROM tallies WHERE batch_id = {range.Batch}");
        }, CancellationToken.None);
        return deleted;
    }

    /// <summary>Deletes the batches, and the jobs submitted alone, that ended longer ago than this.</summary>
    /// <returns>How many jobs were deleted.</returns>
    public async Task<int> DeleteOlderAsync(TimeSpan age, CancellationToken cancellation)
    {
        var expired = await database.QueryAsync($"""
            SELECT id, size FROM batches WHERE finished_at < {Sql.Now} - {age}
            AND NOT EXISTS (SELECT 1 FROM tallies WHERE batch_id = batches.id)
            """, row => JobRange.OfBatch(row.Long(), row.Int()), cancellation);
        int deleted = 0;
        foreach (var range in expired)
        {
            cancellation.ThrowIfCancellationRequested();
            deleted += await DeleteAsync(range);
        }
        return deleted;
    }

    private static async Task<int> DeleteAsync(Session session, JobRange chunk)
    {
        var jobs = await session.QueryAsync($"""
            DELETE FROM jobs WHERE id >= {chunk.First} AND id < {chunk.End} AND state NOT IN ('queued', 'running')
            RETURNING id, state, status
            """, row => (Id: row.Long(), State: States.Parse<JobState>(row.Text()), Status: row.TextOrNull()));
        var rows = Rows.Of(jobs).With("id", job => job.Id);
        foreach (var table in Belongings)
            await session.ExecuteAsync($"DELETE FROM {table} WHERE job_id IN (SELECT id FROM {rows})");
        var deltas = new CountDeltas();
        jobs.ForEach(job => deltas.Move(job.Id, job.State, null, job.Status));
        await deltas.SaveAsync(session);
        return jobs.Count;
    }
}
