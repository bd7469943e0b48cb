using System.Diagnostics.CodeAnalysis;
using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;
using Microsoft.EntityFrameworkCore;

namespace Coppice.Persistence.Jobs;

/// <summary>Which jobs to list: a batch's in their order, or all with the newest first.</summary>
internal sealed record JobFilter
{
    public JobRange? Batch { get; init; }

    public JobState? State { get; init; }

    /// <summary>Only those that were submitted alone.</summary>
    public bool Alone { get; init; }

    /// <summary>Only those that ended infeasible or unsolved.</summary>
    public bool WithoutCover { get; init; }

    /// <summary>Text that the name holds, in any case.</summary>
    public string? Name { get; init; }
}

internal sealed record JobSlice(IReadOnlyList<JobRow> Jobs, bool HasEarlier, bool HasLater);

/// <summary>Lists of jobs. Each walks an index from a cursor, so the last page costs what the first does.</summary>
internal sealed class JobListing(Database database)
{
    /// <summary>The latest failures are sought among this many of the failed jobs that were submitted last.</summary>
    private const int FailuresSearched = 1_000;

    /// <param name="after">The last job of the page before.</param>
    /// <param name="before">The first job of the page after, when paging back.</param>
    public async Task<JobSlice> PageAsync(JobFilter filter, long? after, long? before, int size, CancellationToken cancellation)
    {
        await using var context = database.CreateContext();
        if (filter.WithoutCover || filter.Name is not null)
            context.Database.SetCommandTimeout(Session.SlowStatementSeconds);
        bool back = before is not null;
        long? cursor = before ?? after;
        var (first, end) = filter.Batch ?? new JobRange(0, long.MaxValue);
        bool rising = filter.Batch is null ? back : !back;
        if (cursor is { } from)
            (first, end) = rising ? (Math.Max(first, from + 1), end) : (first, Math.Min(end, from));
        var chosen = Matching(context.Jobs.Where(job => job.Id >= first && job.Id < end), filter);
        if (filter.Alone)
        {
            // Their unlisted batches lead to them without a walk over the jobs of all the others.
            long lowest = Ids.BatchOf(first + Ids.PerBatch - 1), highest = Ids.BatchOf(end - 1);
            var own = context.Batches.Where(batch => !batch.Listed && batch.Id >= lowest && batch.Id <= highest).Select(batch => batch.Id);
            var ids = await (rising ? own.OrderBy(id => id) : own.OrderByDescending(id => id))
                .Take(size + 1).Select(id => id * Ids.PerBatch).ToListAsync(cancellation);
            chosen = Matching(context.Jobs.Where(job => ids.Contains(job.Id)), filter);
        }
        var jobs = await (rising ? chosen.OrderBy(job => job.Id) : chosen.OrderByDescending(job => job.Id))
            .Take(size + 1).ToListAsync(cancellation);
        bool more = jobs.Count > size;
        return back ? new([.. jobs.Take(size).Reverse()], more, HasLater: true) : new([.. jobs.Take(size)], after is not null, more);
    }

    public async Task<List<JobRow>> FindAsync(IReadOnlyList<long> ids, CancellationToken cancellation)
    {
        await using var context = database.CreateContext();
        return await context.Jobs.Where(job => ids.Contains(job.Id)).OrderBy(job => job.Id).ToListAsync(cancellation);
    }

    public async Task<List<JobRow>> FailuresAsync(int count, CancellationToken cancellation)
    {
        await using var context = database.CreateContext();
        return await context.Jobs.Where(job => job.State == JobState.Failed).OrderByDescending(job => job.Id).Take(FailuresSearched)
            .OrderByDescending(job => job.FinishedAt).ThenByDescending(job => job.Id).Take(count).ToListAsync(cancellation);
    }

    [SuppressMessage("Globalization", "CA1304", Justification = "ToLower becomes SQL's lower(), which takes no culture.")]
    [SuppressMessage("Globalization", "CA1311", Justification = "As above.")]
    [SuppressMessage("Performance", "CA1862", Justification = "A StringComparison has no translation to SQL.")]
    private static IQueryable<JobRow> Matching(IQueryable<JobRow> jobs, JobFilter filter)
    {
        if (filter.State is { } state)
            jobs = jobs.Where(job => job.State == state);
        if (filter.WithoutCover)
            jobs = jobs.Where(job => ResultSummary.WithoutCover.Contains(job.Status));
        // SQLite lowers ASCII only, so the text is also sought as it was typed.
        if (filter.Name is { Length: > 0 } name)
            jobs = jobs.Where(job => job.Name.ToLower().Contains(name.ToLower()) || job.Name.Contains(name));
        return jobs;
    }
}
