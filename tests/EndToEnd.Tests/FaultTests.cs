using System.Net;
using Coppice.Testing.Faults;
using Coppice.Testing.Processes;

namespace Coppice.EndToEnd.Tests;

public sealed class FaultTests(SharedCluster shared)
{
    private Cluster Cluster => shared.Cluster;

    private ApiClient Api => Cluster.Api;

    public static TheoryData<Fault> Faults => [.. Enum.GetValues<Fault>()];

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task Every_accepted_job_ends_with_exactly_one_verified_result(Fault fault)
    {
        var load = new MixedLoad(Api, batchSize: 600);
        var injector = new FaultInjector(Cluster, load);

        await injector.InflictAsync(fault);

        Assert.Empty(await load.AuditAsync());
        Assert.Empty(await DatabaseAudit.RunAsync(Cluster));
        foreach (string secret in (string[])[SharedCluster.Key, Cluster.Postgres.Password, Cluster.Rabbit.Password])
            Assert.All(Cluster.Processes, process => Assert.DoesNotContain(secret, process.Child.Output, StringComparison.Ordinal));
    }

    [Fact]
    public async Task With_the_database_down_the_api_says_503_and_processes_are_alive_but_not_ready()
    {
        string instance = await Api.UploadAsync(Samples.Points(50));
        await Cluster.Postgres.KillAsync();
        try
        {
            foreach (var (method, route) in new[] { (HttpMethod.Post, "jobs"), (HttpMethod.Get, "jobs/j1-0"),
                (HttpMethod.Get, "batches") })
            {
                using var response = await Api.SendAsync(
                    method, route, method == HttpMethod.Post ? new JobRequest(instance, Samples.PathMinK(500)) : null);
                Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
                Assert.NotNull(response.Headers.RetryAfter);
            }
            foreach (var process in Cluster.Processes)
            {
                await Wait.UntilAsync(async () => await process.Api.StatusOfAsync("/readyz") == HttpStatusCode.ServiceUnavailable);
                Assert.Equal(HttpStatusCode.OK, await process.Api.StatusOfAsync("/healthz"));
            }
        }
        finally
        {
            await Cluster.Postgres.StartAsync();
            await Cluster.ReadyAsync();
        }
    }

    [Fact]
    public async Task Sigterm_hands_a_running_task_back_without_using_up_an_attempt()
    {
        string job = await Api.SubmitAsync(await Api.UploadAsync(Samples.Points(600)), Samples.Json(new { bounds = 400, iterations = 1e9 }));
        string handedBack = $"SELECT count(*) FROM attempts JOIN tasks USING (job_id) WHERE job_id = {Persistence.Ids.ParseJob(job)} "
            + "AND number = task AND attempts.error LIKE '%handed the task back%' AND failures = 0";

        // The signal may fall between two of the job's tasks, and is then sent again.
        await Wait.UntilAsync(async () =>
        {
            if (Cluster.FindWorker((await Api.TasksAsync(job))
                .FirstOrDefault(task => task.State == JobState.Running)?.Worker) is not { } worker)
                return false;
            await worker.Child.SignalAsync("TERM");
            Assert.Equal(0, await worker.Child.ExitAsync());
            Assert.DoesNotContain(await Api.WorkersAsync(), listed => Cluster.FindWorker(listed.Id) == worker);
            await worker.RestartAsync();
            return await Cluster.SqlAsync(handedBack) is > 0L;
        });

        await Api.PostAsync<Changed>($"jobs/{job}/cancel");
        await Cluster.ReadyAsync();
    }

    [Fact]
    public async Task A_scheduler_that_gets_sigterm_in_the_middle_of_a_send_exits_cleanly()
    {
        var (scheduler, other) = (Cluster.Schedulers[0], Cluster.Schedulers[1]);
        string instance = await Api.UploadAsync(Samples.Points(50));
        await other.Child.KillAsync();
        Cluster.Networks[scheduler].Broker.Cut();
        string job = await Api.SubmitAsync(instance, Samples.PathMinK(500));
        await Wait.UntilAsync(
            async () => await Cluster.SqlAsync($"SELECT state FROM tasks WHERE job_id = {Persistence.Ids.ParseJob(job)}") is "sent");

        await scheduler.Child.SignalAsync("TERM");
        int exitCode = await scheduler.Child.ExitAsync();
        string output = scheduler.Child.Output;

        Cluster.Networks[scheduler].Broker.Heal();
        await Task.WhenAll(scheduler.RestartAsync(), other.RestartAsync());
        await Cluster.ReadyAsync();
        Assert.True(exitCode == 0, output);
        Assert.Equal(JobState.Succeeded, (await Api.JobEndAsync(job)).State);
    }

    /// <summary>No input is known to kill a process, so the test does that whenever this job runs.</summary>
    [Fact]
    public async Task A_job_that_keeps_killing_its_process_fails_alone_with_the_reason()
    {
        using var folder = new Scratch();
        await using var server = await CoppiceProcess.ServeAsync(
            folder.Path, ("Coppice__MaxAttempts", "3"), ("Coppice__LeaseSeconds", "5"), ("Coppice__WorkerSlots", "2"));
        string instance = await server.Api.UploadAsync(Samples.Points(4_000));
        string killer = await server.Api.SubmitAsync(instance, Samples.Search(400, seconds: 600));
        string bystander = await server.Api.SubmitAsync(instance, Samples.PathMinK(400));

        HashSet<(string, int)> killed = [];
        var job = await Wait.ForAsync(async () =>
        {
            var attempts = (await server.Api.TasksAsync(killer))
                .Where(task => task.State == JobState.Running).Select(task => (task.Id, task.Attempts)).ToList();
            if (!killed.IsSupersetOf(attempts))
            {
                killed.UnionWith(attempts);
                await server.RestartAsync();
                await server.ReadyAsync();
            }
            return await server.Api.JobAsync(killer);
        }, info => info.State is not (JobState.Queued or JobState.Running));

        Assert.Equal(JobState.Failed, job.State);
        Assert.Matches("^Gave up after 3 attempts. The worker .* died or froze", job.Error);
        Assert.Equal(JobState.Succeeded, (await server.Api.JobEndAsync(bystander)).State);
    }

    [Fact]
    public async Task Serve_finishes_every_accepted_job_after_kill_9()
    {
        using var folder = new Scratch();
        await using var server = await CoppiceProcess.ServeAsync(folder.Path, ("Coppice__LeaseSeconds", "3600"));
        var load = new MixedLoad(server.Api, batchSize: 1_500);

        for (int kill = 0; kill < 2; kill++)
        {
            string batch = await load.SubmitAsync();
            await Wait.ForAsync(() => server.Api.BatchAsync(batch), counts => counts.Succeeded > 0);
            await server.RestartAsync();
            await server.ReadyAsync();
        }

        Assert.Empty(await load.AuditAsync());
    }
}
