using Coppice.Testing.Faults;
using Coppice.Testing.Servers;

namespace Coppice.Deploy.Tests.Live;

[Collection<OnServers>]
public sealed class PoolerTests(Servers servers)
{
    [Fact]
    public async Task Behind_PgBouncer_in_transaction_mode_it_migrates_runs_jobs_and_schedules_and_leaves_no_setting_behind()
    {
        await servers.ResetAsync("pooled");
        await using var pooler = new PgBouncer(servers.Postgres);
        string pooled = await pooler.StartAsync(servers.Database.ConnectionString, "default_pool_size = 4");
        Dictionary<string, string?> settings = new(servers.Connections) { ["ConnectionStrings__Postgres"] = pooled };
        await using var scheduler = new CoppiceProcess("scheduler", settings);
        await using var worker = new CoppiceProcess("worker", settings);
        await Task.WhenAll(scheduler.ReadyAsync(), worker.ReadyAsync());
        var api = scheduler.Api;
        var load = new MixedLoad(api, batchSize: 500, searchSeconds: 0.3);

        await load.SubmitAsync();
        var again = new BatchRequest { Name = "again", Jobs = [new BatchJob(await api.UploadAsync(Samples.Points(50)), Samples.PathMinK(500))] };
        await api.PostAsync<Submitted>("schedules", new ScheduleRequest("* * * * * *", again));

        Assert.Empty(await load.AuditAsync());
        await Wait.ForAsync(() => api.GetAsync<Page<BatchInfo>>("batches"),
            page => page.Items.Any(batch => batch is { Name: "again", Succeeded: 1 }));
        const string leftBehind = "SELECT (SELECT count(*) FROM pg_settings WHERE source = 'session' AND name NOT IN "
            + "('application_name', 'client_encoding', 'DateStyle', 'TimeZone', 'standard_conforming_strings')) "
            + "+ (SELECT count(*) FROM pg_listening_channels()) + CAST(pg_sleep(0.1) IS NULL AS integer)";
        // So many at once reach each of the pooler's connections to the server.
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => PostgresServer.RunAsync(pooled, leftBehind))),
            count => Assert.Equal(0L, count));
    }
}
