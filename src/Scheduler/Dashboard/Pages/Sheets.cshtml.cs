using Coppice.Contracts.Http;
using Coppice.Formats.Writing;
using Coppice.Persistence.Jobs;
using Coppice.Scheduler.Dashboard.Planning;
using Coppice.Scheduler.Downloads;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

/// <summary>A page to print for each part, with its map and its stops.</summary>
internal sealed class SheetsModel(JobQueries jobs, JobResults results) : PageModel
{
    private const int MostSheets = 40;

    public JobInfo Job { get; private set; } = null!;

    public Solved Cover { get; private set; } = null!;

    public List<StopList> Sheets { get; private set; } = [];

    /// <param name="part">The number of the only part to show.</param>
    /// <param name="from">The number of the first.</param>
    public async Task OnGetAsync(string id, int? part, int? from, CancellationToken cancellation)
    {
        Job = await jobs.GetAsync(id, cancellation);
        Cover = await results.CoverAsync(Job, cancellation);
        int first = part ?? from ?? 1;
        if (first < 1 || first > Cover.Result.Count)
            throw Refusal.NotFound("part", $"{first}");
        int count = part is null ? Math.Min(MostSheets, Cover.Result.Count - first + 1) : 1;
        Sheets = [.. Enumerable.Range(first, count).Select(new StopLists(Job, Cover).Of)];
    }
}
