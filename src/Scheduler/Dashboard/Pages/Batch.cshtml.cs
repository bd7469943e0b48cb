using Coppice.Contracts.Http;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Views;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Comparisons;
using Coppice.Scheduler.Dashboard.Charts;
using Microsoft.AspNetCore.Mvc;

namespace Coppice.Scheduler.Dashboard.Pages;

internal sealed class BatchModel(
    BatchQueries batches, JobControl control, JobListing listing, History history, SweepCharts sweeps, FailureGroups failures)
    : JobListPage(listing)
{
    /// <summary>Comparing reads every job, and a live page loads every second, so a larger batch is compared only on request.</summary>
    private const int MostAlwaysCompared = 5_000;

    private readonly JobListing listing = listing;

    /// <summary>Text to find in the jobs' names.</summary>
    [FromQuery]
    public string? Name { get; set; }

    /// <summary>Which of a sweep's charts to show.</summary>
    [FromQuery]
    public int? Chart { get; set; }

    /// <summary>Whether to compare the algorithms of a large batch that has ended.</summary>
    [FromQuery]
    public bool Compare { get; set; }

    public bool OffersComparison => Batch.Total > MostAlwaysCompared && Left == 0 && Batch.Succeeded > 0 && !Compare;

    /// <summary>Empty unless there are several algorithms to compare, or the comparison was asked for.</summary>
    public IReadOnlyList<AlgorithmScore> Scores { get; private set; } = [];

    public BatchInfo Batch { get; private set; } = null!;

    public IReadOnlyList<FailureGroup> Failures { get; private set; } = [];

    public SweepView? Sweep { get; private set; }

    /// <summary>Jobs a second, while it runs.</summary>
    public double? Pace { get; private set; }

    public int Left => Batch.Queued + Batch.Running;

    public IEnumerable<(string Name, string Holds, string Url)> Downloads =>
    [
        ("CSV", "each job's figures, and its algorithm's ratios", $"~{Api.Root}/batches/{Batch.Id}/results?format=csv"),
        ("JSON Lines", "each job with its cover", $"~{Api.Root}/batches/{Batch.Id}/results?format=jsonl"),
    ];

    protected override string Anchor => "#jobs";

    public async Task OnGetAsync(string id, CancellationToken cancellation)
    {
        var range = await batches.GetRangeAsync(id, cancellation);
        Batch = await batches.GetAsync(id, cancellation);
        Pace = Left > 0 ? await history.PaceAsync(range, cancellation) : null;
        Failures = Batch.Failed > 0 ? await failures.ListAsync(range, cancellation) : [];
        Sweep = Left + Batch.Succeeded > 0 ? await sweeps.DrawAsync(range, Chart ?? 0, cancellation) : null;
        if (Batch.Total <= MostAlwaysCompared || (Compare && Left == 0))
        {
            var scores = (await AlgorithmComparison.OfAsync(listing, range, cancellation)).Scores;
            Scores = scores.Count > 1 || Compare ? scores : [];
        }
        await ListAsync(range, Batch, Labels.Check(Name?.Trim()), cancellation);
    }

    public async Task<IActionResult> OnPostCancelAsync(string id, CancellationToken cancellation)
    {
        await control.CancelAsync(await batches.GetRangeAsync(id, cancellation));
        return RedirectToPage();
    }

    public async Task<IActionResult> OnPostRetryAsync(string id, bool cancelledToo, string? cause, CancellationToken cancellation)
    {
        await control.RetryAsync(await batches.GetRangeAsync(id, cancellation), cancelledToo, cause);
        return RedirectToPage();
    }

    public async Task<IActionResult> OnPostPauseAsync(string id, bool paused, CancellationToken cancellation)
    {
        await control.SetPausedAsync(await batches.GetRangeAsync(id, cancellation), paused);
        return RedirectToPage();
    }

    public async Task<IActionResult> OnPostPriorityAsync(string id, int? priority, CancellationToken cancellation)
    {
        await control.SetPriorityAsync(await batches.GetRangeAsync(id, cancellation), Priorities.Check(priority));
        return RedirectToPage();
    }
}
