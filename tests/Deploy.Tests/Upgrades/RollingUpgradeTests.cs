using Coppice.Persistence;
using Coppice.Testing.Servers;

namespace Coppice.Deploy.Tests.Upgrades;

/// <summary>Runs the real release 1.0.0 beside today's executable.</summary>
[Collection<OnServers>]
public sealed class RollingUpgradeTests(Servers servers)
{
    private Dictionary<string, string?> Settings => new(servers.Connections) { ["Coppice__LeaseSeconds"] = "4", ["Coppice__MaxAttempts"] = "2" };

    [Fact]
    public async Task An_old_worker_goes_on_with_old_jobs_and_neither_solves_nor_fails_nor_tries_a_new_one()
    {
        await servers.ResetAsync("rolling");
        await using var oldScheduler = await FirstRelease.StartAsync("scheduler", Settings);
        await using var oldWorker = await FirstRelease.StartAsync("worker", Settings);
        await Task.WhenAll(oldScheduler.ReadyAsync(), oldWorker.ReadyAsync());
        byte[] points = Samples.Points(1_200);
        var oldJob = new BatchJob(await oldScheduler.Api.UploadAsync(points), Samples.PathMinK(900));
        string later = await oldScheduler.Api.SubmitAsync(new BatchRequest { Jobs = [oldJob], StartAt = DateTimeOffset.UtcNow.AddDays(1) });
        await using var scheduler = new CoppiceProcess("scheduler", Settings);
        await scheduler.ReadyAsync();
        var api = scheduler.Api;

        // The old scheduler offers the new job to the old worker, even after it has retried the job, and the database refuses the claim.
        var newOptions = Samples.Json(new { shape = "tour", parts = 3, minimise = "total", iterations = 100 });
        string job = await api.SubmitAsync(await api.UploadAsync(points), newOptions);
        await api.PostAsync<Changed>($"jobs/{job}/cancel");
        await oldScheduler.Api.PostAsync<Changed>($"jobs/{job}/retry");
        await Wait.UntilAsync(() => oldWorker.Child.Output.Contains("ck_tasks_need_a_newer_worker", StringComparison.Ordinal));
        await oldScheduler.Child.KillAsync();

        // The new scheduler keeps the old worker busy with what it can read.
        await SqlAsync("UPDATE tasks SET due_at = 0 WHERE state IN ('held', 'sent')");
        Assert.Equal(1, (await api.BatchEndAsync(later)).Succeeded);
        var solvedByOld = Assert.Single((await api.GetAsync<Page<JobInfo>>($"jobs?batch={later}")).Items);
        Assert.True(solvedByOld.Summary is { Count: > 0, TotalWeight: null, Objective: "count" });
        Assert.Equal(JobState.Queued, (await api.JobAsync(job)).State);
        Assert.Equal(0L, await SqlAsync($"SELECT sum(attempt + failures) FROM tasks WHERE job_id = {Ids.ParseJob(job)}"));

        await using var worker = new CoppiceProcess("worker", Settings);
        Assert.True(await api.JobEndAsync(job) is { State: JobState.Succeeded, Summary: { TotalWeight: > 0, Objective: "totalWeight" } });
        Assert.All((await api.TasksAsync(job)).Skip(1), task => Assert.Contains($"-{worker.Child.Id}-", task.Worker, StringComparison.Ordinal));
        Assert.False(oldWorker.Child.HasExited);
    }

    private Task<object?> SqlAsync(string sql) => PostgresServer.RunAsync(servers.Database.ConnectionString, sql);
}
