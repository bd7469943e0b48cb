using Coppice.Contracts;
using Coppice.Persistence.Sessions;
using Microsoft.EntityFrameworkCore;

namespace Coppice.Persistence.Views;

/// <summary>The best that a run of jobs, alike but for their seeds, came to.</summary>
/// <param name="Count">Null, like the weights, where none of them has a cover.</param>
internal sealed record SweepCell(long First, int? Count, double? MaxWeight, double? TotalWeight, double? LowerBound);

/// <summary>Reads what a sweep's chart needs, however many jobs the sweep has.</summary>
internal sealed class SweepResults(Database database)
{
    /// <returns>The sweep as it was submitted, in JSON; null for a batch that listed its jobs.</returns>
    public async Task<string?> RequestAsync(long batch, CancellationToken cancellation) =>
        (await database.QueryAsync($"SELECT sweep FROM batches WHERE id = {batch}", row => row.TextOrNull(), cancellation)).SingleOrDefault();

    /// <summary>A cell for each of these runs in which a job has succeeded.</summary>
    /// <param name="firsts">Each run's first job, rising.</param>
    /// <param name="length">How many jobs a run has. Runs begin at multiples of it within their batch.</param>
    public async Task<List<SweepCell>> CellsAsync(IReadOnlyList<long> firsts, int length, CancellationToken cancellation)
    {
        await using var context = database.CreateContext();
        context.Database.SetCommandTimeout(Session.SlowStatementSeconds);
        long first = firsts[0], end = firsts[^1] + length;
        var jobs = length == 1
            ? context.Jobs.Where(job => firsts.Contains(job.Id))
            : context.Jobs.Where(job => job.Id >= first && job.Id < end && firsts.Contains(job.Id - (job.Id - first) % length));
        return await jobs.Where(job => job.State == JobState.Succeeded)
            .GroupBy(job => job.Id - (job.Id - first) % length)
            .Select(run => new SweepCell(
                run.Key,
                run.Min(job => job.Count > 0 ? job.Count : null),
                run.Min(job => job.Count > 0 ? job.MaxWeight : null),
                run.Min(job => job.Count > 0 ? job.TotalWeight : null),
                run.Max(job => job.LowerBound)))
            .ToListAsync(cancellation);
    }
}
