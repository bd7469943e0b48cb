namespace Coppice.Persistence.Tests.Tasks;

public sealed class LeasesTests(SharedPostgres postgres) : StoreTest(postgres)
{
    [Theory, MemberData(nameof(Engines))]
    public async Task Of_many_workers_given_the_same_message_each_task_goes_to_one(Engine engine)
    {
        var jobs = await OpenAsync(engine, jobs: 50);
        var tickets = await Store.DispatchAsync();

        var claims = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(worker => Task.Run(() => ClaimAsync(tickets.Shuffle(), $"w{worker}"))));

        Assert.Equal(tickets, claims.SelectMany(claimed => claimed).Select(task => task.Lease).OrderBy(lease => lease.Job));
        Assert.Equal(50, (await Store.BatchAsync(jobs)).Running);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_worker_whose_lease_ran_out_can_neither_claim_again_nor_finish_nor_fail_the_task(Engine engine)
    {
        var jobs = await OpenAsync(engine);
        var frozen = Assert.Single(await ClaimAllAsync("frozen"));
        Assert.Equal(1, await ExpireAsync());
        Assert.Empty(await ClaimAsync([frozen.Lease], "frozen"));
        var second = Assert.Single(await ClaimAllAsync("second"));

        Assert.Equal([new(frozen.Lease, StopReason.LeaseLost)], await Store.Get<Leases>().ToStopAsync([frozen.Lease, second.Lease], Token));
        Assert.Equal(0, await FinishAsync(Solved(frozen, count: 7)));
        Assert.Equal(0, await FailAsync(frozen, FailureKind.Permanent));
        Assert.Equal(1, await FinishAsync(Solved(second, count: 3)));
        Assert.Equal(0, await FinishAsync(Solved(second, count: 5)));

        Assert.Equal(3, (await Store.JobAsync(jobs.First)).Summary!.Count);
        Assert.True(await Store.BatchAsync(jobs) is { Total: 1, Succeeded: 1 });
        Assert.True(await Store.TasksAsync(jobs.First) is [{ Worker: "second", Attempts: 2 }]);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_renewed_lease_does_not_run_out(Engine engine)
    {
        await OpenAsync(engine, jobs: 2);
        var claimed = await ClaimAllAsync();
        await Store.PassTimeAsync();

        await Store.Get<Leases>().RenewAsync([claimed[0].Lease], Token);

        Assert.Equal(1, await Store.Get<OverdueTasks>().ExpireLeasesAsync(Token));
        Assert.Equal([claimed[1].Lease], (await Store.Get<Leases>().ToStopAsync(claimed.ConvertAll(task => task.Lease), Token)).Keys);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_lease_that_is_renewed_after_the_reaper_saw_it_overdue_is_spared(Engine engine)
    {
        await OpenAsync(engine);
        var task = Assert.Single(await ClaimAllAsync());
        var seenOverdue = new FailedAttempt(task.Lease, FailureKind.LeaseExpired, "It fell silent.") { IsOverdue = true };

        Assert.Equal(0, await Store.Get<FailureRecorder>().RecordAsync([seenOverdue], Token));

        Assert.Equal(1, await FinishAsync(Solved(task)));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_message_that_is_taken_back_after_it_was_claimed_leaves_its_task_running(Engine engine)
    {
        await OpenAsync(engine);
        var task = Assert.Single(await ClaimAllAsync());

        await Store.Get<Outbox>().ReturnAsync([task.Lease], Token);

        Assert.Empty(await Store.DispatchAsync());
        Assert.Equal(1, await FinishAsync(Solved(task)));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_job_may_expect_all_the_slots_when_alone_and_one_behind_a_backlog(Engine engine)
    {
        await OpenAsync(engine);
        await Store.Get<Workers.WorkerRegistry>().BeatAsync(new("worker", Slots: 6, Busy: 0, "1", default), Token);
        await ClaimAllAsync();
        Assert.Equal(6, await Store.Get<StepInputs>().FairWidthAsync(Token));

        await Store.AddAsync(Batch(100) with { StartAt = DateTimeOffset.UtcNow.AddDays(1) });
        await Store.AddAsync(Batch(1));
        Assert.Equal(3, await Store.Get<StepInputs>().FairWidthAsync(Token));

        await Store.AddAsync(Batch(100));
        Assert.Equal(1, await Store.Get<StepInputs>().FairWidthAsync(Token));
    }
}
