using System.Text.Json;
using Coppice.Persistence;
using Coppice.Persistence.Tasks;
using Coppice.Testing.Processes;
using Coppice.Testing.Servers;

namespace Coppice.EndToEnd.Tests;

public sealed class ClusterTests(SharedCluster shared)
{
    private Cluster Cluster => shared.Cluster;

    private ApiClient Api => Cluster.Api;

    [Fact]
    public async Task Cancelling_a_search_frees_its_slots_and_keeps_what_the_unfinished_round_had_found()
    {
        string instance = await Api.UploadAsync(Samples.Points(600));
        async Task<long> IterationsAsync(string job) =>
            (await Api.GetAsync<JsonElement>($"jobs/{job}/result")).TryGetProperty("iterations", out var made) ? made.GetInt64() : 0;

        // The cancel may fall between two rounds, or after a further one, and is then tried on another job.
        await Wait.UntilAsync(async () =>
        {
            string job = await Api.SubmitAsync(instance, Samples.Search(400, seconds: 3_600));
            string rounds = $"SELECT count(*) FROM progress WHERE job_id = {Ids.ParseJob(job)}";
            await Wait.ForAsync(() => Api.TasksAsync(job), tasks => tasks.Any(task =>
                task is { State: JobState.Running, Kind: not ("plan" or "join") }
                && DateTimeOffset.UtcNow - task.StartedAt > TimeSpan.FromSeconds(2)));
            object? roundsBefore = await Cluster.SqlAsync(rounds);
            long before = await IterationsAsync(job);

            await Cluster.Schedulers[1].Api.PostAsync<Changed>($"jobs/{job}/cancel");

            Assert.Equal(JobState.Cancelled, (await Api.JobAsync(job)).State);
            await Wait.ForAsync(() => Api.TasksAsync(job), tasks => tasks.All(task => task.State != JobState.Running));
            return Equals(roundsBefore, await Cluster.SqlAsync(rounds)) && await IterationsAsync(job) > before;
        });
        await Wait.ForAsync(Api.WorkersAsync, workers => workers.All(worker => !worker.Alive || worker.Busy == 0));
    }

    [Fact]
    public async Task A_job_of_higher_priority_takes_a_slot_from_searches_which_go_on_afterwards()
    {
        var search = new BatchJob(await Api.UploadAsync(Samples.Points(600)), Samples.Search(400, seconds: 3_600));
        string searches = await Api.SubmitAsync(new BatchRequest { Jobs = Enumerable.Repeat(search, 4) });
        string urgent = await Api.UploadAsync(Samples.Points(1_200));
        string preempted = $"SELECT count(*) FROM tasks WHERE job_id / {Ids.PerBatch} = {Ids.ParseBatch(searches)} "
            + "AND stop_attempt > 0 AND state = 'succeeded'";

        // While the rounds are still short, a slot falls free by itself.
        await Wait.UntilAsync(async () =>
        {
            await Wait.ForAsync(Api.WorkersAsync, workers => workers.Where(worker => worker.Alive).Sum(worker => worker.Busy) >= 4);
            Assert.Equal(JobState.Succeeded, (await Api.JobEndAsync(await Api.SubmitAsync(urgent, Samples.PathMinK(1e6), priority: 1))).State);
            return await Cluster.SqlAsync(preempted) is > 0L;
        });

        Assert.Equal(4, (await Api.PostAsync<Changed>($"batches/{searches}/cancel")).Jobs);
    }

    [Fact]
    public async Task A_small_job_is_done_while_searches_that_came_first_hold_every_slot()
    {
        var search = new BatchJob(await Api.UploadAsync(Samples.Points(600)), Samples.Search(400, seconds: 3_600));
        string searches = await Api.SubmitAsync(new BatchRequest { Jobs = Enumerable.Repeat(search, 20) });
        string small = await Api.UploadAsync(Samples.Points(50));

        // A job that comes just as a slot falls free takes that instead.
        await Wait.UntilAsync(async () =>
        {
            var job = await Api.JobEndAsync(await Api.SubmitAsync(small, Samples.PathMinK(500)));
            Assert.Equal(JobState.Succeeded, job.State);
            return await Cluster.SqlAsync($"SELECT share FROM tasks WHERE job_id = {Ids.ParseJob(job.Id)}") is (int)MessageKind.Express;
        });

        Assert.Equal(20, (await Api.PostAsync<Changed>($"batches/{searches}/cancel")).Jobs);
    }

    [Fact]
    public async Task One_key_sent_to_two_schedulers_at_once_makes_one_batch()
    {
        var batch = new BatchRequest
        {
            Jobs = [.. Enumerable.Repeat(new BatchJob(await Api.UploadAsync(Samples.Points(50)), Samples.PathMinK(500)), 200)],
        };

        string[] ids = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(index => Cluster.Schedulers[index % 2].Api.SubmitAsync(batch, "at once")));

        Assert.Equal(200, (await Api.BatchEndAsync(Assert.Single(ids.Distinct()))).Succeeded);
    }

    [Fact]
    public async Task A_schedule_submits_its_batch_again_and_again_until_it_is_deleted()
    {
        var batch = new BatchRequest
        {
            Name = "again",
            Jobs = [new BatchJob(await Api.UploadAsync(Samples.Points(50)), Samples.PathMinK(500))],
        };
        string schedule = (await Api.PostAsync<Submitted>("schedules", new ScheduleRequest("* * * * * *", batch))).Id;

        await Wait.ForAsync(() => Api.GetAsync<Page<BatchInfo>>("batches"),
            page => page.Items.Count(item => item is { Name: "again", Succeeded: 1 }) >= 2);
        (await Cluster.Schedulers[1].Api.SendAsync(HttpMethod.Delete, $"schedules/{schedule}")).EnsureSuccessStatusCode();

        Assert.Empty((await Api.GetAsync<Page<ScheduleInfo>>("schedules")).Items);
        await Wait.UntilAsync(
            async () => await Cluster.SqlAsync($"SELECT count(*) FROM hangfire.set WHERE value = '{schedule}'") is 0L);
        await Wait.UntilAsync(async () => await Cluster.SqlAsync("SELECT tasks FROM backlog") is 0L);
    }

    [Fact]
    public async Task Migrations_may_run_at_once_and_every_command_refuses_a_newer_database()
    {
        string database = await Cluster.Postgres.CreateDatabaseAsync();
        Dictionary<string, string?> settings = new(Cluster.Settings) { ["ConnectionStrings__Postgres"] = database };
        async Task<(int Code, string Output)> RunAsync(params string[] arguments)
        {
            await using var child = CoppiceProcess.Start(arguments, settings);
            return (await child.ExitAsync(), child.Output);
        }

        Assert.All(await Task.WhenAll(RunAsync("migrate"), RunAsync("migrate"), RunAsync("migrate")),
            run => Assert.True(run.Code == 0, run.Output));
        Assert.Equal(1L, await PostgresServer.RunAsync(database, "SELECT count(*) FROM data_protection_keys"));

        await PostgresServer.RunAsync(database, "INSERT INTO \"__EFMigrationsHistory\" VALUES ('29990101000000_Later', '99.0')");
        foreach (var (code, output) in await Task.WhenAll(RunAsync("scheduler", "--urls", "http://127.0.0.1:0"), RunAsync("worker")))
        {
            Assert.Equal(2, code);
            Assert.Contains("The database is newer than this Coppice", output, StringComparison.Ordinal);
            Assert.DoesNotContain("   at ", output, StringComparison.Ordinal);
        }
    }
}
