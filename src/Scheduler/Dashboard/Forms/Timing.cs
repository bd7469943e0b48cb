using System.Globalization;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Recurring;

namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>When the form's jobs are to run, and before which others.</summary>
internal sealed record Timing(int Priority, DateTimeOffset? StartAt, string? Cron, string? TimeZone)
{
    /// <summary>As a browser's <c>datetime-local</c> input sends it.</summary>
    private static readonly string[] Formats = ["yyyy-MM-ddTHH:mm", "yyyy-MM-ddTHH:mm:ss"];

    /// <exception cref="Refusal">It names the field at fault.</exception>
    public static Timing Read(ProblemForm form)
    {
        if (form["startAt"] is not null && form["cron"] is not null)
            throw Refusal.Invalid("startAt", "A schedule starts at its own times: give a start or a schedule, not both.");
        int? priority = int.TryParse(form["priority"] ?? "0", NumberStyles.Integer, CultureInfo.InvariantCulture, out int typed) ? typed : null;
        var start = form["startAt"] is { } text ? Moment(text, TimeZones.Get(form["timeZone"])) : (DateTimeOffset?)null;
        return new Timing(Priorities.Check(priority), start, form["cron"], form["timeZone"]);
    }

    private static DateTimeOffset Moment(string text, TimeZoneInfo zone)
    {
        if (!DateTime.TryParseExact(text, Formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var clock))
            throw Refusal.Invalid("startAt", "Give the start as a date and a time, such as 2030-01-31T22:00.");
        if (zone.IsInvalidTime(clock))
            throw Refusal.Invalid("startAt", $"The clocks skip that time in {zone.Id}.");
        var utc = TimeZoneInfo.ConvertTimeToUtc(clock, zone);
        return utc > DateTime.UtcNow ? utc : throw Refusal.Invalid("startAt", $"That time has passed in {zone.Id}. Leave it blank to start now.");
    }
}
