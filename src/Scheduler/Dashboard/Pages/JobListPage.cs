using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Persistence;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Schema;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

/// <summary>A page with a table of jobs, whose filter and position are in its URL.</summary>
internal abstract class JobListPage(JobListing listing) : PageModel
{
    private const string NoCover = "no-cover", Single = "single";
    private const int PageSize = 25;

    [FromQuery]
    public string? State { get; set; }

    [FromQuery]
    public string? After { get; set; }

    [FromQuery]
    public string? Before { get; set; }

    public JobSlice Window { get; private set; } = new([], false, false);

    /// <summary>The filters. A batch's have counts, and those that would show nothing are left out.</summary>
    public IReadOnlyList<(string? Key, string Name, int? Count)> Tabs { get; private set; } = [];

    /// <summary>Where the table is, on a page that has more above it.</summary>
    protected virtual string Anchor => "";

    /// <summary>This page with another filter or position, and the rest of its query as it is.</summary>
    public string Link(string? state, long? after = null, long? before = null)
    {
        var query = Request.Query.ToDictionary(pair => pair.Key, pair => (string?)pair.Value);
        query[nameof(state)] = state;
        query[nameof(after)] = after is { } last ? Ids.Job(last) : null;
        query[nameof(before)] = before is { } first ? Ids.Job(first) : null;
        return Request.PathBase + Request.Path + QueryString.Create(query.Where(pair => !string.IsNullOrEmpty(pair.Value))) + Anchor;
    }

    protected async Task ListAsync(JobRange? range, BatchInfo? batch, string? name, CancellationToken cancellation)
    {
        (string? Key, string Name, int? Count)[] tabs =
        [
            (null, "All", batch?.Total), ("queued", "Queued", batch?.Queued), ("running", "Running", batch?.Running),
            ("succeeded", "Succeeded", batch?.Succeeded), ("failed", "Failed", batch?.Failed),
            ("cancelled", "Cancelled", batch?.Cancelled),
            batch is null ? (Single, "Single", null) : (NoCover, "No cover", batch.WithoutCover),
        ];
        if (!tabs.Any(tab => tab.Key == State))
            State = null;
        // Between small jobs none may be running, and the tabs should not jump about.
        Tabs = [.. tabs.Where(tab => tab.Count != 0 || tab.Key is null || tab.Key == State || (tab.Key == "running" && batch?.Queued > 0))];
        var filter = State switch
        {
            null => new JobFilter(),
            Single => new JobFilter { Alone = true },
            NoCover => new JobFilter { State = JobState.Succeeded, WithoutCover = true },
            _ => new JobFilter { State = States.Parse<JobState>(State) },
        };
        Window = await listing.PageAsync(
            filter with { Batch = range, Name = name }, Ids.ParseJob(After ?? ""), Ids.ParseJob(Before ?? ""), PageSize, cancellation);
    }
}
