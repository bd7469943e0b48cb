using System.Text.Json;
using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Persistence.Schema;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;

namespace Coppice.Scheduler.Dashboard.Wording;

/// <summary>Where a job or batch stands, in a word and a colour.</summary>
internal static class Badge
{
    public static IHtmlContent Of(JobInfo job) => Of(job.State, job.Summary, job.Problem);

    public static IHtmlContent Of(JobRow job) => Of(job.State, job.Summary(), JsonElement.Parse(job.Problem));

    public static IHtmlContent Of(BatchInfo batch) => batch switch
    {
        { Paused: true, Queued: > 0 } => Make("Paused", "no-cover"),
        { Queued: > 0, Running: 0, Succeeded: 0 } when batch.StartAt > DateTimeOffset.UtcNow => Make("Scheduled", "queued"),
        { Queued: > 0, Running: 0, Succeeded: 0 } => Make("Queued", "queued"),
        { Queued: > 0 } or { Running: > 0 } => Make("Running", "running"),
        { Cancelled: > 0 } => Make("Cancelled", "cancelled"),
        { Failed: > 0 } => Make($"{Show.Number(batch.Failed)} failed", "failed"),
        _ => Make("Finished", "succeeded"),
    };

    /// <summary>A job's result tells more than that the job succeeded.</summary>
    private static TagBuilder Of(JobState state, ResultSummary? summary, JsonElement problem) => state switch
    {
        JobState.Succeeded when Proofs.Of(summary, problem) is { } proof => Make(char.ToUpperInvariant(proof[0]) + proof[1..], "succeeded"),
        JobState.Succeeded when ResultSummary.WithoutCover.Contains(summary?.Status) => Make("No cover", "no-cover"),
        _ => Make(state.ToString(), state.Text()),
    };

    private static TagBuilder Make(string text, string tone)
    {
        var tag = new TagBuilder("span") { Attributes = { ["class"] = $"badge {tone}" } };
        tag.InnerHtml.Append(text);
        return tag;
    }
}
