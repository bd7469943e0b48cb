using Coppice.Contracts.Http;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;
using Coppice.Persistence.Views;
using Coppice.Persistence.Workers;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Dashboard.Charts;
using Coppice.Scheduler.Dashboard.Forms;
using Coppice.Scheduler.Instances;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

internal sealed class IndexModel(
    Database database, WorkerRegistry workers, BatchQueries batches, JobListing listing, History history, Uploads uploads,
    Submissions submissions) : PageModel
{
    private const int Recent = 5;

    public Backlog Backlog { get; private set; } = new(0, 0, 0);

    public IReadOnlyList<WorkerInfo> Workers { get; private set; } = [];

    public IReadOnlyList<BatchInfo> Batches { get; private set; } = [];

    public IReadOnlyList<JobRow> LoneJobs { get; private set; } = [];

    public IReadOnlyList<JobRow> Failures { get; private set; } = [];

    public Lookback Lookback { get; private set; } = Lookback.All[0];

    public IReadOnlyList<ThroughputRow> Periods { get; private set; } = [];

    public Chart Throughput { get; private set; } = null!;

    public bool IsEmpty => Batches.Count + LoneJobs.Count == 0;

    /// <param name="last">The key of a <see cref="Charts.Lookback"/>.</param>
    public async Task OnGetAsync(string? last, CancellationToken cancellation)
    {
        Lookback = Lookback.All.FirstOrDefault(lookback => lookback.Key == last) ?? Lookback;
        var since = Lookback.Since(DateTimeOffset.UtcNow);
        Periods = await history.ThroughputAsync(since, Lookback.Period, cancellation);
        Throughput = ThroughputChart.Of(Periods, Lookback, since);
        Backlog = await Backlog.ReadAsync(database, cancellation);
        Workers = [.. (await workers.ListAsync(cancellation)).OrderByDescending(worker => worker.Alive)];
        Batches = (await batches.ListAsync(null, Recent, cancellation)).Items;
        LoneJobs = (await listing.PageAsync(new JobFilter { Alone = true }, null, null, Recent, cancellation)).Jobs;
        Failures = await listing.FailuresAsync(Recent, cancellation);
    }

    public async Task<IActionResult> OnPostExampleAsync(CancellationToken cancellation)
    {
        var example = JobKind.Any.Example;
        var upload = await example.UploadAsync(uploads, cancellation);
        string id = await submissions.SubmitAsync(new JobRequest(upload.Info.Id, example.Problem, upload.Info.Name), null, cancellation);
        return RedirectToPage("Job", new { id });
    }
}
