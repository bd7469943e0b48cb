using System.Runtime.InteropServices;
using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Persistence;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Schedules;
using Coppice.Persistence.Schema;
using Coppice.Scheduler.Batches;
using Cronos;
using Hangfire;
using Hangfire.Server;
using Hangfire.Storage;

namespace Coppice.Scheduler.Recurring;

/// <summary>A schedule as the server reads it; the batch stays as it was written.</summary>
internal sealed record ScheduleBody(string? Cron, JsonElement Batch, string? TimeZone);

/// <summary>
/// Batches that repeat, each as one of Hangfire's recurring jobs. Hangfire stores the name of <see cref="FireAsync"/>.
/// </summary>
internal sealed partial class Schedules(
    ScheduleStore store, Submissions submissions, IRecurringJobManager recurring, JobStorage storage, ILogger<Schedules> logger)
{
    /// <returns>Null while it is paused, and for one that cannot run.</returns>
    public static DateTimeOffset? NextTime(ScheduleInfo schedule) =>
        !schedule.Paused && TimeZones.Find(schedule.TimeZone) is { } zone ? NextTime(schedule.Cron, zone) : null;

    /// <returns>The schedule's public id.</returns>
    public async Task<string> AddAsync(ScheduleBody request, IdempotentRequest? idempotent, CancellationToken cancellation)
    {
        string cron = request.Cron?.Trim() ?? "";
        if (cron.Any(char.IsControl) || cron.StartsWith('@') || NextTime(cron, TimeZoneInfo.Utc) is null)
            throw Refusal.Invalid(
                "cron", "'cron' needs the five fields minute, hour, day, month and weekday, such as \"0 22 * * 1-5\".");
        string zone = TimeZones.Get(request.TimeZone).Id;
        if (request.Batch.ValueKind != JsonValueKind.Object)
            throw Refusal.Invalid("batch", "'batch' must be what /batches takes.");

        byte[] body = JsonMarshal.GetRawUtf8Value(request.Batch).ToArray();
        var batch = await ReadAsync(body, cancellation);
        if (batch.StartAt is not null)
            throw Refusal.Invalid("startAt", "A batch that repeats starts by its 'cron', and takes no 'startAt'.");
        var jobs = await submissions.CheckAsync(batch, cancellation);
        string instances = string.Join(' ', jobs.Select(job => job.Instance).Distinct());
        long id = await store.AddAsync(
            new ScheduleRow { Name = batch.Name, Cron = cron, TimeZone = zone, Jobs = jobs.Count, Instances = instances, Batch = body },
            idempotent, cancellation);
        await SynchroniseAsync(CancellationToken.None);
        return Ids.Schedule(id);
    }

    public async Task<bool> DeleteAsync(long id, CancellationToken cancellation)
    {
        bool existed = await store.DeleteAsync(id, cancellation);
        recurring.RemoveIfExists(Ids.Schedule(id));
        return existed;
    }

    /// <summary>Makes Hangfire's recurring jobs match the stored schedules.</summary>
    public async Task SynchroniseAsync(CancellationToken cancellation)
    {
        HashSet<string> registered;
        using (var connection = storage.GetConnection())
            registered = [.. connection.GetRecurringJobs().Select(job => job.Id).Where(id => Ids.ParseSchedule(id) is not null)];
        foreach (var schedule in (await store.ListAsync(cancellation)).Where(schedule => !registered.Remove(schedule.Id)))
            Register(schedule);
        foreach (string id in registered)
            recurring.RemoveIfExists(id);
    }

    /// <summary>Submits the batch. However often Hangfire runs one firing, an idempotency key lets one batch through.</summary>
    [AutomaticRetry(Attempts = 5)]
    public async Task FireAsync(long id, PerformContext firing, CancellationToken cancellation)
    {
        if (await store.BatchAsync(id, cancellation) is not { } body)
            return;
        var idempotent = new IdempotentRequest($"schedule {id} {firing.BackgroundJob.Id} {firing.BackgroundJob.CreatedAt:O}", "");
        await submissions.SubmitAsync(await ReadAsync(body, cancellation), idempotent, cancellation);
    }

    private static DateTimeOffset? NextTime(string cron, TimeZoneInfo zone)
    {
        var format = cron.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard;
        return CronExpression.TryParse(cron, format, out var times) ? times.GetNextOccurrence(DateTimeOffset.UtcNow, zone) : null;
    }

    private static async Task<BatchBody> ReadAsync(byte[] body, CancellationToken cancellation) =>
        (await RequestBodies.ReadAsync<BatchBody>(new MemoryStream(body), cancellation)).Body;

    /// <summary>A schedule that cannot be registered is reported, and does not hold up the others.</summary>
    private void Register(ScheduleInfo schedule)
    {
        long id = Ids.ParseSchedule(schedule.Id)!.Value;
        try
        {
            var zone = TimeZones.Find(schedule.TimeZone) ?? throw new TimeZoneNotFoundException($"There is no time zone '{schedule.TimeZone}'.");
            recurring.AddOrUpdate<Schedules>(
                schedule.Id, schedules => schedules.FireAsync(id, null!, CancellationToken.None), schedule.Cron,
                new RecurringJobOptions { TimeZone = zone });
        }
        catch (Exception error) when (error is TimeZoneNotFoundException or ArgumentException)
        {
            LogUnusable(schedule.Id, error.GetBaseException().Message);
        }
    }

    [LoggerMessage(LogLevel.Error, "The schedule {Schedule} will not run; delete it and add it again. {Reason}")]
    private partial void LogUnusable(string schedule, string reason);
}
