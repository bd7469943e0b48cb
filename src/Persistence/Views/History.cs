using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;
using Microsoft.EntityFrameworkCore;

namespace Coppice.Persistence.Views;

/// <summary>What happened over time: to all jobs, to a batch, and to one job's best cover.</summary>
internal sealed class History(Database database)
{
    private const int PaceJobs = 5_000;
    private static readonly TimeSpan PaceAge = TimeSpan.FromHours(1);

    /// <summary>The jobs that ended in each period that had any. It adds the count deltas not yet compacted, so it does not trail.</summary>
    /// <param name="period">A multiple of <see cref="ThroughputRow.Period"/>.</param>
    public Task<List<ThroughputRow>> ThroughputAsync(DateTimeOffset since, TimeSpan period, CancellationToken cancellation) =>
        database.QueryAsync($"""
            SELECT at / {period} * {period}, sum(succeeded), sum(failed), sum(cancelled) FROM (
                SELECT at, succeeded, failed, cancelled FROM throughput WHERE at >= {since}
                UNION ALL
                SELECT at, CASE WHEN succeeded > 0 THEN succeeded ELSE 0 END, CASE WHEN failed > 0 THEN failed ELSE 0 END,
                    CASE WHEN cancelled > 0 THEN cancelled ELSE 0 END
                FROM tallies WHERE at >= {since}) AS ended
            GROUP BY 1 ORDER BY 1
            """,
            row => new ThroughputRow { At = row.Time(), Succeeded = row.Int(), Failed = row.Int(), Cancelled = row.Int() }, cancellation);

    /// <summary>How many of a batch's jobs succeed in a second, going by the latest of them; null if none has of late.</summary>
    public async Task<double?> PaceAsync(JobRange batch, CancellationToken cancellation) => (await database.QueryAsync($"""
        SELECT count(*), coalesce({Sql.Now} - min(started_at), 0) FROM (
            SELECT started_at, finished_at FROM jobs WHERE state = 'succeeded' AND id >= {batch.First} AND id < {batch.End}
            ORDER BY id DESC LIMIT {PaceJobs}) AS latest
        WHERE finished_at > {Sql.Now} - {PaceAge}
        """, row => (Jobs: row.Long(), Micros: row.Long()), cancellation)).Single() is { Jobs: > 0, Micros: > 0 } pace
        ? 1e6 * pace.Jobs / pace.Micros
        : null;

    /// <summary>A job's best cover after each round.</summary>
    /// <param name="since">When it last started, which leaves out the rounds before a retry.</param>
    public async Task<List<ProgressRow>> RoundsAsync(long job, DateTimeOffset since, CancellationToken cancellation)
    {
        await using var context = database.CreateContext();
        return await context.Progress.Where(round => round.JobId == job && round.At >= since).OrderBy(round => round.Task)
            .ToListAsync(cancellation);
    }
}
