namespace Coppice.Persistence.Tests.Jobs;

public sealed class BatchControlTests(SharedPostgres postgres) : StoreTest(postgres)
{
    private JobControl Control => Store.Get<JobControl>();

    [Theory, MemberData(nameof(Engines))]
    public async Task A_pause_holds_every_job_that_has_not_begun_and_lets_the_begun_end(Engine engine)
    {
        var jobs = await OpenAsync(engine, jobs: 4);
        var tickets = await Store.DispatchAsync();
        var plans = await ClaimAsync(tickets.Take(3));
        await FailAsync(plans[2], FailureKind.Permanent);

        Assert.Equal(1, await Control.SetPausedAsync(jobs, true));
        Assert.Empty(await ClaimAsync(tickets));
        await FailAsync(plans[1], FailureKind.HandedBack);
        await Control.RetryAsync(jobs, cancelledToo: false);
        await FinishAsync(Forked(plans[0], branches: 2));

        Assert.Equal(0, await Store.Get<OverdueTasks>().ReleaseHeldAsync(Token));
        Assert.Equal([jobs.First, jobs.First], (await ClaimAllAsync()).Select(task => task.Lease.Job));
        Assert.True(await Store.BatchAsync(jobs) is { Paused: true, Queued: 3, Running: 1 });
        Assert.Equal(0, (await Backlog.ReadAsync(Store.Database, Token)).Queued);

        Assert.Equal(3, await Control.SetPausedAsync(jobs, false));
        Assert.Equal(3, (await ClaimAllAsync()).Count);
        Assert.False((await Store.BatchAsync(jobs)).Paused);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_resumed_batch_still_waits_for_its_start(Engine engine)
    {
        await OpenAsync(engine, jobs: 0);
        var jobs = await Store.AddAsync(Batch(2) with { StartAt = DateTimeOffset.UtcNow.AddDays(1) });
        await Control.SetPausedAsync(jobs, true);
        await Control.SetPausedAsync(jobs, false);

        Assert.Empty(await Store.DispatchAsync());
        Assert.Equal(2, await Store.NumberAsync($"SELECT count(*) FROM tasks, batches WHERE state = 'held' AND due_at = start_at"));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_new_priority_reaches_the_queued_the_later_rounds_and_a_retry(Engine engine)
    {
        await OpenAsync(engine, jobs: 0);
        var jobs = await Store.AddAsync(Batch(3) with { Priority = -5 });
        var tickets = await Store.DispatchAsync();
        var plans = await ClaimAsync(tickets.Take(2));
        await Store.Get<Outbox>().ReturnAsync(tickets.Skip(2), Token);
        await FailAsync(plans[1], FailureKind.Permanent);
        var other = await Store.AddAsync(Batch(1));

        Assert.Equal(2, await Control.SetPriorityAsync(jobs, 5));
        await FinishAsync(Forked(plans[0], branches: 1));
        await Control.RetryAsync(jobs, cancelledToo: false);

        Assert.Equal([jobs.First, jobs.First + 1, jobs.First + 2, other.First], (await Store.DispatchAsync()).Select(lease => lease.Job));
        Assert.Equal(5, (await Store.JobAsync(jobs.First)).Priority);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Failures_that_differ_only_in_particulars_are_one_group_which_is_retried_alone(Engine engine)
    {
        string[] errors =
        [
            "There is no weight 'height'.", "The worker north-7f died, with 1,200 MB in use.", "The worker south died, with 96 MB in use.",
            "There is no weight 'toll'.", "The worker west died, with 5.5 MB in use.", "It broke.",
        ];
        var jobs = await OpenAsync(engine, errors.Length);
        var plans = (await ClaimAllAsync()).OrderBy(plan => plan.Lease.Job);
        await Store.Get<FailureRecorder>().RecordAsync(
            [.. plans.Zip(errors, (plan, error) => new FailedAttempt(plan.Lease, FailureKind.Permanent, error, Span()))], Token);

        var groups = await Store.Get<FailureGroups>().ListAsync(jobs, Token);

        Assert.Equal([(3, errors[1]), (2, errors[0]), (1, errors[5])], groups.Select(group => (group.Jobs, group.Error)));
        Assert.Equal(2, await Control.RetryAsync(jobs, cancelledToo: true, groups[1].Cause));
        Assert.Equal([jobs.First, jobs.First + 3], (await Store.DispatchAsync()).Select(lease => lease.Job));
    }
}
