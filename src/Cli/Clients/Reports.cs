using System.Globalization;
using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary>Jobs and batches as a line for people, and as an exit code for scripts.</summary>
internal static class Reports
{
    public static bool IsOver(JobInfo job) => job.State is not (JobState.Queued or JobState.Running);

    public static bool IsOver(BatchInfo batch) => batch.Queued + batch.Running == 0;

    public static int Outcome(JobInfo job) =>
        job.State is JobState.Failed or JobState.Cancelled ? ExitCode.Failure
        : job.State == JobState.Succeeded && ResultSummary.WithoutCover.Contains(job.Summary?.Status) ? ExitCode.NoCover
        : ExitCode.Done;

    public static int Outcome(BatchInfo batch) =>
        batch.Failed + batch.Cancelled > 0 ? ExitCode.Failure : batch.WithoutCover > 0 ? ExitCode.NoCover : ExitCode.Done;

    public static string Line(JobInfo job) =>
        $"{job.Id}  {job.State.ToString().ToLowerInvariant(),-9}  {job.Name}{(job.Error is null ? Figures(job) : $": {job.Error}")}";

    private static string Figures(JobInfo job) => job.Summary switch
    {
        null => "",
        var summary when ResultSummary.WithoutCover.Contains(summary.Status) => $": {summary.Status}",
        var summary => $": {Words.Count(summary.Count, "part")}, heaviest {Words.Figure(summary.MaxWeight)}, "
            + (summary.TotalWeight is { } total ? $"total {Words.Figure(total)}, " : "")
            + (Proofs.Of(summary, job.Problem) ?? $"lower bound {Words.Figure(summary.LowerBound)}"),
    };

    public static string Line(BatchInfo batch)
    {
        (int Count, string State)[] counts =
        [
            (batch.Succeeded - batch.WithoutCover, "succeeded"), (batch.WithoutCover, "without a cover"), (batch.Failed, "failed"),
            (batch.Cancelled, "cancelled"), (batch.Running, "running"), (batch.Queued, "queued"),
        ];
        return $"{batch.Id}  {(batch.Name is null ? "" : $"{batch.Name}: ")}{Words.Count(batch.Total, "job")}, "
            + string.Join(", ", counts.Where(entry => entry.Count > 0).Select(entry => $"{Words.Figure(entry.Count)} {entry.State}"))
            + (batch is { Paused: true, Queued: > 0 } ? ", paused" : "")
            + (batch.StartAt > DateTimeOffset.UtcNow && !IsOver(batch)
                ? string.Create(CultureInfo.InvariantCulture, $", to start at {batch.StartAt:u}")
                : "");
    }

    public static string Line(ScheduleInfo schedule) =>
        $"{schedule.Id}  {(schedule.Name is null ? "" : $"{schedule.Name}: ")}{Words.Count(schedule.Jobs, "job")} "
        + $"at '{schedule.Cron}', {schedule.TimeZone}{(schedule.Paused ? ", paused" : "")}";

    public static string Line(FailureGroup group) =>
        $"cause {group.Cause}  {Words.Count(group.Jobs, "job")}, {(group.Jobs > 1 ? "such as " : "")}{group.FirstJob}: {group.Error}";
}
