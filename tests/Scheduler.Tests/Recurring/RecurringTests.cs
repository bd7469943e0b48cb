using System.Net;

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
        // This batch is released by a sweep, which has then also recorded the old one's end.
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
}
