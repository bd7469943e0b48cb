using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Recurring;

namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>Submits what the form asks for as the simplest thing that holds it: a job, a batch or a schedule.</summary>
internal sealed class FormSubmissions(Submissions submissions, Schedules schedules)
{
    /// <returns>The page that shows it.</returns>
    public async Task<string> SubmitAsync(Sweep sweep, string name, Timing timing, CancellationToken cancellation)
    {
        if (timing.Cron is not null)
        {
            var batch = JsonSerializer.SerializeToElement(new BatchRequest { Name = name, Priority = timing.Priority, Sweep = sweep }, Api.Json);
            await schedules.AddAsync(new ScheduleBody(timing.Cron, batch, timing.TimeZone), null, cancellation);
            return "~/schedules";
        }
        return timing.StartAt is null && sweep is { Instances: [var only], Bounds: null, Capacities: null, Parts: null }
            ? $"~/jobs/{await submissions.SubmitAsync(new JobRequest(only, sweep.Problem!.Value, name, timing.Priority), null, cancellation)}"
            : $"~/batches/{await submissions.SubmitAsync(new BatchBody(name, timing.Priority, timing.StartAt, null, sweep), null, cancellation)}";
    }
}
