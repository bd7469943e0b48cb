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
using Coppice.Scheduler.Dashboard.Planning;
using Coppice.Scheduler.Downloads;
using Coppice.Scheduler.Editing;
using Coppice.Scheduler.Instances;
using Coppice.Solvers;
using Coppice.Solvers.Editing;
using Coppice.Solvers.Problems;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

internal sealed class JobModel(
    JobQueries jobs, BatchQueries batches, JobResults results, Uploads uploads, TraceQueries traces, History history,
    JobControl control, Edits edits) : PageModel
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

    /// <summary>The moves in it are those that could be made.</summary>
    public PlanQuery Query { get; private set; } = new([], null, null);

    /// <summary>Why the latest move, or the saving of the moves, was refused.</summary>
    public string? EditError { get; private set; }

    /// <summary>What the moves have broken.</summary>
    public IReadOnlyList<string> Violations { get; private set; } = [];

    public List<Found> Found { get; private set; } = [];

    /// <summary>The stops of the part that is picked.</summary>
    public StopList? Stops { get; private set; }

    public TraceInfo Trace { get; private set; } = null!;

    public Chart? OverTime { get; private set; }

    public bool IsLive => Job.State is JobState.Queued or JobState.Running;

    /// <summary>Changes when the cover does, and is the same on every scheduler, so that the map is fetched only then.</summary>
    public string CoverVersion => Cover is not { Result: var result } ? "none" : string.Create(CultureInfo.InvariantCulture,
        $"{result.Count}-{result.LowerBound}-{result.Parts.Select((part, index) => (index + 1) * part.Weights[Cover.Weights[0]]).Sum()}");

    /// <param name="part">The number of one part; null for the whole cover.</param>
    public IEnumerable<(string Name, string Holds, string Url)> Downloads(int? part = null) => Formats
        .Where(file => !OutputFormat.Named(file.Format).NeedsGlobe || Instance.Layout is { IsGeographic: true })
        .Where(file => Cover is not null || file.Format is "json" or "html")
        .Select(file => (file.Name, file.Holds,
            Url.Content($"~{Api.Root}/jobs/{Job.Id}/result?{(part is null ? "" : $"part={part}&")}format={file.Format}")));

    /// <param name="stop">With <paramref name="to"/> and <paramref name="order"/>, one more move, as its form sends it.</param>
    public async Task<IActionResult> OnGetAsync(
        string id, string[] move, int? part, string? find, string? stop, int? to, int? order, CancellationToken cancellation)
    {
        if (stop is not null)
            return Redirect(
                $"{Request.PathBase}{Request.Path}{new PlanQuery([.. move, $"{stop}={to}{(order is null ? "" : $":{order}")}"], null, stop)}");
        await LoadAsync(id, new PlanQuery(move, part, find?.Trim() is { Length: > 0 } text ? text : null), cancellation);
        return Page();
    }

    public async Task<IActionResult> OnPostSaveAsync(string id, string[] move, bool search, int[] locked, CancellationToken cancellation)
    {
        try
        {
            var edit = new EditRequest
            {
                Moves = [.. move.Select(ProblemText.Move).Select(each => new MoveRequest(each.Site, each.Part, each.Order))],
                Search = search,
                Lock = search ? locked : null,
            };
            return LocalRedirect($"~/jobs/{await edits.SaveAsync(await jobs.GetAsync(id, cancellation), edit, idempotent: null, cancellation)}");
        }
        catch (Exception error) when (Refusal.Of(error) is { Status: StatusCodes.Status400BadRequest } refusal)
        {
            await LoadAsync(id, new PlanQuery(move, null, null), cancellation);
            EditError = refusal.Message;
            return Page();
        }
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

    private async Task LoadAsync(string id, PlanQuery query, CancellationToken cancellation)
    {
        long number = Lookups.JobId(id);
        Job = await jobs.GetAsync(id, cancellation);
        Trace = await traces.GetAsync(id, cancellation);
        Batch = Job.Batch is null ? null : await batches.FindAsync(Ids.BatchOf(number), cancellation);
        if (await results.FindAsync(Job, cancellation) is var (result, instance))
            Solved = new Solved(result, Degrees.AsSolved(instance, result), Job.Name);
        if (Cover is { } cover)
            Plan(cover, query);
        Instance = Solved?.Instance ?? (await uploads.GetAsync(Job.Instance, cancellation)).Instance;
        Problem = StatedProblems.Apply(Instance, ProblemJson.Read(Job.Problem));
        if (Job.StartedAt is { } start)
            OverTime = JobCharts.OverTime(Job, Problem, await history.RoundsAsync(number, start, cancellation));
    }

    private void Plan(Solved cover, PlanQuery query)
    {
        // A search that is still running would change the cover under the moves.
        string[] moves = IsLive ? [] : query.Moves;
        var editor = Edited(cover, moves) ?? Edited(cover, moves = moves[..Math.Max(0, moves.Length - 1)]);
        if (editor is not null)
            (Solved, Violations) = (new Solved(editor.Result, cover.Source, Job.Name), editor.Violations);
        Found = query.Find is { } text ? SiteFinder.Find(Solved!, text) : [];
        int? part = Found is [var only] ? only.Part : query.Part;
        Query = query with { Moves = editor is null ? [] : moves, Part = part >= 1 && part <= Solved!.Result.Count ? part : null };
        if (Query.Part is { } number)
            Stops = new StopLists(Job, Solved!).Of(number);
    }

    /// <returns>Null for no moves, or for moves that cannot be made.</returns>
    private CoverEditor? Edited(Solved cover, string[] moves)
    {
        try
        {
            return moves.Length == 0 ? null : Edits.Apply(Job, cover.Result, cover.Source, Array.ConvertAll(moves, ProblemText.Move));
        }
        catch (InputException error)
        {
            EditError ??= error.Message;
            return null;
        }
    }
}
