using System.Net;
using Coppice.Scheduler.Recurring;
using Microsoft.Data.Sqlite;

namespace Coppice.Scheduler.Tests.Recurring;

public sealed class RecurringServer() : Server(("Coppice__LeaseSeconds", "2"));

public sealed class RecurringTests(RecurringServer server) : IClassFixture<RecurringServer>
{
    private ApiClient Api => server.Api;

    [Fact]
    public async Task A_batch_starts_at_its_time_and_not_before()
    {
        var start = DateTimeOffset.UtcNow.AddSeconds(2);

        string batch = await Api.SubmitAsync(new BatchRequest { StartAt = start, Jobs = [server.SmallJob] });

        await Api.BatchEndAsync(batch);
        Assert.True((await Api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}")).Items[0].StartedAt >= start.AddMilliseconds(-1));
    }

    [Fact]
    public async Task After_a_restart_schedules_go_on_and_retention_applies_once_it_is_set()
    {
        string old = await Api.SubmitAsync(new BatchRequest { Jobs = [server.SmallJob] });
        await Api.BatchEndAsync(old);
        string waiting = await Api.SubmitAsync(server.Tomorrow(1));
        // This batch is released by the reaper, which has then also recorded the old one's end.
        await Api.BatchEndAsync(
            await Api.SubmitAsync(new BatchRequest { StartAt = DateTimeOffset.UtcNow.AddSeconds(1), Jobs = [server.SmallJob] }));
        var repeated = new BatchRequest { Name = "repeated", Jobs = [server.SmallJob] };
        string schedule = (await Api.PostAsync<Submitted>("schedules", new ScheduleRequest("* * * * * *", repeated))).Id;
        Assert.Equal(HttpStatusCode.OK, await Api.StatusOfAsync($"batches/{old}"));

        server.Process.Settings["Coppice__RetentionDays"] = "0.000001";
        await server.Process.RestartAsync();
        var restarted = DateTimeOffset.UtcNow;
        await server.Process.ReadyAsync();

        await Wait.UntilAsync(async () => await Api.StatusOfAsync($"batches/{old}") == HttpStatusCode.NotFound);
        await Wait.ForAsync(() => Api.GetAsync<Page<BatchInfo>>("batches"),
            page => page.Items.Any(batch => batch.Name == "repeated" && batch.CreatedAt > restarted));
        Assert.Equal(1, (await Api.BatchAsync(waiting)).Queued);
        (await Api.SendAsync(HttpMethod.Delete, $"schedules/{schedule}")).EnsureSuccessStatusCode();
    }

    [Fact]
    public async Task A_time_zone_may_be_in_any_case_and_a_schedule_that_cannot_run_stops_no_other()
    {
        List<string> ids = [];
        foreach (string name in (string[])["no zone", "no cron", "stored in lower case"])
        {
            var batch = new BatchRequest { Name = name, Jobs = [server.SmallJob] };
            ids.Add((await Api.PostAsync<Submitted>("schedules", new ScheduleRequest("* * * * * *", batch, "asia/TOKYO"))).Id);
        }
        Assert.All((await Api.GetAsync<Page<ScheduleInfo>>("schedules")).Items, schedule => Assert.Equal("Asia/Tokyo", schedule.TimeZone));

        await server.Process.Child.KillAsync();
        using (var database = new SqliteConnection($"Data Source={server.Folder["coppice.db"]};Pooling=false"))
        {
            database.Open();
            using var damage = new SqliteCommand("""
                UPDATE schedules SET time_zone = CASE name WHEN 'no zone' THEN 'Nowhere' ELSE 'europe/paris' END,
                    cron = CASE name WHEN 'no cron' THEN 'never' ELSE cron END
                """, database);
            damage.ExecuteNonQuery();
        }
        var restarted = DateTimeOffset.UtcNow;
        await server.Process.RestartAsync();
        await server.Process.ReadyAsync();

        await Wait.ForAsync(() => Api.GetAsync<Page<BatchInfo>>("batches"),
            page => page.Items.Any(batch => batch.Name == "stored in lower case" && batch.CreatedAt > restarted));
        Assert.Contains($"The schedule {ids[0]} will not run", server.Process.Child.Output, StringComparison.Ordinal);
        foreach (string id in ids)
            (await Api.SendAsync(HttpMethod.Delete, $"schedules/{id}")).EnsureSuccessStatusCode();
    }

    [Fact]
    public void Hangfire_stores_its_jobs_under_the_names_that_1_0_0_gave_them()
    {
        const string stored = "Coppice.Scheduler.Clock.Schedules, Coppice.Scheduler";

        Assert.Equal(stored, StoredJobNames.NameOf(typeof(Schedules)));
        Assert.Equal(typeof(Schedules), StoredJobNames.TypeOf(stored));
    }
}
