namespace Coppice.Persistence.Tests.Tasks;

public sealed class PreemptionTests(SharedPostgres postgres) : StoreTest(postgres)
{
    [Theory, MemberData(nameof(Engines))]
    public async Task Each_waiting_task_stops_one_of_the_lowest_priority_and_a_branch_before_a_plan(Engine engine)
    {
        await OpenAsync(engine, jobs: 2);
        var plans = await ClaimAllAsync();
        await FinishAsync(Forked(plans[0], branches: 1));
        var branch = Assert.Single(await ClaimAllAsync());
        await Store.AddAsync(Batch(1));
        await Store.AddAsync(Batch(1) with { Priority = 1 });
        List<Lease> running = [plans[1].Lease, branch.Lease, .. (await ClaimAllAsync()).Select(task => task.Lease)];

        await Store.AddAsync(Batch(1) with { Priority = 2 });
        Assert.Equal(1, await PreemptAsync());
        Assert.Equal(0, await PreemptAsync());

        Assert.Equal([new(branch.Lease, StopReason.Preempted)], await Store.Get<Leases>().ToStopAsync(running, Token));
        await Store.AddAsync(Batch(10) with { Priority = 1 });
        Assert.Equal(2, await PreemptAsync());
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Nothing_is_stopped_for_an_equal_priority_or_for_a_task_that_has_only_just_come(Engine engine)
    {
        await OpenAsync(engine);
        await ClaimAllAsync();
        await Store.AddAsync(Batch(1));
        Assert.Equal(0, await PreemptAsync());

        await Store.AddAsync(Batch(1) with { Priority = 1 });
        await Store.Database.ExecuteAsync($"UPDATE tasks SET ready_at = ready_at + {TimeSpan.FromHours(1)} WHERE ready_at > 0", Token);

        Assert.Equal(0, await Store.Get<Preemption>().StopLowerPrioritiesAsync(Token));
    }

    private async Task<int> PreemptAsync()
    {
        await Store.Database.ExecuteAsync($"UPDATE tasks SET ready_at = 0", Token);
        return await Store.Get<Preemption>().StopLowerPrioritiesAsync(Token);
    }
}
