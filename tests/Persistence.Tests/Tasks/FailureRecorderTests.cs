namespace Coppice.Persistence.Tests.Tasks;

public sealed class FailureRecorderTests(SharedPostgres postgres) : StoreTest(postgres)
{
    [Theory, MemberData(nameof(Engines))]
    public async Task A_failing_task_pauses_longer_each_time_and_then_fails_its_job_with_the_reason(Engine engine)
    {
        var jobs = await OpenAsync(engine);
        for (int attempt = 1; attempt < TestStore.MaxAttempts; attempt++)
        {
            await FailAsync((await ClaimAllAsync()).Single(), FailureKind.Transient);
            Assert.Equal(JobState.Queued, (await Store.JobAsync(jobs.First)).State);
            Assert.Equal(1_000_000 << (attempt - 1), await Store.NumberAsync($"SELECT due_at - ready_at FROM tasks"));
            Assert.Empty(await Store.DispatchAsync());
            await Store.PassTimeAsync();
            await Store.Get<OverdueTasks>().ReleaseHeldAsync(Token);
        }

        await FailAsync((await ClaimAllAsync()).Single(), FailureKind.Transient);

        Assert.True(await Store.JobAsync(jobs.First) is { State: JobState.Failed, Error: "Gave up after 4 attempts. It broke." });
        Assert.True(await Store.BatchAsync(jobs) is { Total: 1, Failed: 1, FinishedAt: not null });
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_job_that_keeps_killing_its_worker_fails_with_the_reason(Engine engine)
    {
        var jobs = await OpenAsync(engine);

        for (int attempt = 1; attempt <= TestStore.MaxAttempts; attempt++)
        {
            Assert.Single(await ClaimAllAsync($"w{attempt}"));
            await ExpireAsync();
        }

        Assert.Equal(
            "Gave up after 4 attempts. The worker w4 died or froze while it held the task.", (await Store.JobAsync(jobs.First)).Error);
        Assert.Empty(await Store.DispatchAsync());
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Handing_back_and_lost_messages_use_up_no_attempts(Engine engine)
    {
        var jobs = await OpenAsync(engine);
        for (int round = 0; round < 2 * TestStore.MaxAttempts; round++)
        {
            await FailAsync((await ClaimAllAsync()).Single(), FailureKind.HandedBack);
            Assert.Single(await Store.DispatchAsync());
            Assert.Equal(0, await Store.Get<OverdueTasks>().ResendAsync(Token));
            await Store.PassTimeAsync();
            Assert.Equal(1, await Store.Get<OverdueTasks>().ResendAsync(Token));
        }

        await FinishAsync(Solved((await ClaimAllAsync()).Single()));

        Assert.True(await Store.BatchAsync(jobs) is { Total: 1, Succeeded: 1 });
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_branch_that_fails_for_good_fails_its_job_and_cancels_the_rest_of_its_round(Engine engine)
    {
        var jobs = await OpenAsync(engine);
        await FinishAsync(Forked((await ClaimAllAsync()).Single(), branches: 2));
        var branches = await ClaimAllAsync();

        await FailAsync(branches[0], FailureKind.Permanent);

        Assert.Equal(0, await FinishAsync(new Completion.Produced(branches[1], Span(), [])));
        Assert.Equal(
            [JobState.Succeeded, JobState.Failed, JobState.Cancelled, JobState.Cancelled], (await Store.TasksAsync(jobs.First))
                .Select(task => task.State));
        Assert.Equal("It broke.", (await Store.JobAsync(jobs.First)).Error);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task The_backlog_counts_ready_and_running_tasks_but_not_those_that_wait_for_the_clock_or_their_branches(Engine engine)
    {
        await OpenAsync(engine, jobs: 2);
        await FinishAsync(Forked((await ClaimAllAsync())[0], branches: 3));
        await Store.AddAsync(Batch(5) with { StartAt = DateTimeOffset.UtcNow.AddDays(1) });
        await Store.Database.ExecuteAsync($"UPDATE tasks SET ready_at = ready_at - {TimeSpan.FromHours(1)}", Token);

        Assert.True(await Backlog.ReadAsync(Store.Database, Token) is { Queued: 3, Running: 1, AgeSeconds: >= 3_599 and < 4_000 });
        Assert.Equal(4, await Store.NumberAsync($"SELECT tasks FROM backlog"));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_worker_that_dies_near_its_memory_limit_gets_one_more_try_and_the_job_names_the_setting(Engine engine)
    {
        var job = await OpenAsync(engine);
        await Store.Get<Workers.WorkerRegistry>().BeatAsync(new("worker", 1, 1, "1", new(Used: 490 << 20, Limit: 500 << 20)), Token);

        await ClaimAllAsync();
        await ExpireAsync();
        Assert.Equal(JobState.Queued, (await Store.JobAsync(job.First)).State);
        await ClaimAllAsync();
        await ExpireAsync();

        Assert.Matches(
            "out of memory: it may use 500 MB, had 490 MB in use.*worker.resources.limits.memory", (await Store.JobAsync(job.First)).Error);
    }
}
