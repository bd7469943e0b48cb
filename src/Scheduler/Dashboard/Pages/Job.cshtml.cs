using System.Globalization;
using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Formats;
using Coppice.Formats.Problems;
using Coppice.Formats.Writing;
using Coppice.Persistence;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Tracing;
using Coppice.Persistence.Views;
using Coppice.Scheduler.Dashboard.Charts;
using Coppice.Scheduler.Downloads;
using Coppice.Scheduler.Instances;
using Coppice.Solvers;
using Coppice.Solvers.Problems;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

internal sealed class JobModel(
    JobQueries jobs, BatchQueries batches, JobResults results, Uploads uploads, TraceQueries traces, History history,
    JobControl control) : PageModel
{
    private static readonly (string Format, string Name, string Holds)[] Formats =
    [
        ("csv", "CSV", "each site with its part"), ("xlsx", "Excel", "a summary and the stops"), ("gpx", "GPX", "for a navigator"),
        ("kml", "KML", "for Google Earth or My Maps"), ("geojson", "GeoJSON", "for a GIS"),
        ("stops.geojson", "GeoJSON with stops", "a point for each site too"), ("json", "JSON", "the whole result"),
        ("svg", "SVG", "a picture"), ("html", "HTML", "a report to pass on"),
    ];

    public JobInfo Job { get; private set; } = null!;

    /// <summary>With whatever its file states.</summary>
    public Problem Problem { get; private set; } = new();

    public Instance Instance { get; private set; } = null!;

    public BatchInfo? Batch { get; private set; }

    /// <summary>The result, or the best cover so far.</summary>
    public Solved? Solved { get; private set; }

    /// <summary>The same, if it has a cover.</summary>
    public Solved? Cover => Solved is { Result.HasCover: true } ? Solved : null;

    public TraceInfo Trace { get; private set; } = null!;

    public Chart? OverTime { get; private set; }

    public bool IsLive => Job.State is JobState.Queued or JobState.Running;

    /// <summary>Changes when the cover does, and is the same on every scheduler, so that the map is fetched only then.</summary>
    public string CoverVersion => Cover is not { Result: var result } ? "none" : string.Create(CultureInfo.InvariantCulture,
        $"{result.Count}-{result.LowerBound}-{result.Parts.Select((part, index) => (index + 1) * part.Weights[Cover.Weights[0]]).Sum()}");

    public IEnumerable<(string Name, string Holds, string Url)> Downloads => Formats
        .Where(file => !OutputFormat.Named(file.Format).NeedsGlobe || Instance.Layout is { IsGeographic: true })
        .Where(file => Cover is not null || file.Format is "json" or "html")
        .Select(file => (file.Name, file.Holds, $"{Api.Root}/jobs/{Job.Id}/result?format={file.Format}"));

    public async Task OnGetAsync(string id, CancellationToken cancellation)
    {
        long number = Lookups.JobId(id);
        Job = await jobs.GetAsync(id, cancellation);
        Trace = await traces.GetAsync(id, cancellation);
        Batch = Job.Batch is null ? null : await batches.FindAsync(Ids.BatchOf(number), cancellation);
        if (await results.FindAsync(Job, cancellation) is var (result, instance))
            Solved = new Solved(result, Degrees.AsSolved(instance, result), Job.Name);
        Instance = Solved?.Instance ?? (await uploads.GetAsync(Job.Instance, cancellation)).Instance;
        Problem = StatedProblems.Apply(Instance, ProblemJson.Read(Job.Problem));
        if (Job.StartedAt is { } start)
            OverTime = JobCharts.OverTime(Job, Problem, await history.RoundsAsync(number, start, cancellation));
    }

    public async Task<IActionResult> OnPostCancelAsync(string id)
    {
        await control.CancelAsync(JobRange.OfJob(Lookups.JobId(id)));
        return RedirectToPage();
    }

    public async Task<IActionResult> OnPostRetryAsync(string id)
    {
        await control.RetryAsync(JobRange.OfJob(Lookups.JobId(id)), cancelledToo: true);
        return RedirectToPage();
    }
}
