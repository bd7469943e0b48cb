using Coppice.Contracts.Http;
using Coppice.Persistence.Schedules;
using Coppice.Scheduler.Recurring;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

internal sealed class SchedulesModel(ScheduleStore store, Schedules schedules) : PageModel
{
    /// <summary>The newest first.</summary>
    public IReadOnlyList<ScheduleInfo> All { get; private set; } = [];

    public async Task OnGetAsync(CancellationToken cancellation) => All = [.. Enumerable.Reverse(await store.ListAsync(cancellation))];

    public async Task<IActionResult> OnPostPauseAsync(string id, bool paused, CancellationToken cancellation)
    {
        await store.SetPausedAsync(Lookups.ScheduleId(id ?? ""), paused, cancellation);
        return RedirectToPage();
    }

    public async Task<IActionResult> OnPostDeleteAsync(string id, CancellationToken cancellation)
    {
        await schedules.DeleteAsync(Lookups.ScheduleId(id ?? ""), cancellation);
        return RedirectToPage();
    }
}
