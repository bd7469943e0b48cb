using Coppice.Contracts.Messages;

namespace Coppice.Persistence.Tests.Tasks;

public sealed class ProtocolTests(SharedPostgres postgres) : StoreTest(postgres)
{
    [Theory, MemberData(nameof(Engines))]
    public async Task A_task_of_the_next_release_is_not_claimed_even_if_it_is_offered(Engine engine)
    {
        var job = await OpenAsync(engine);
        await Store.Database.ExecuteAsync($"UPDATE tasks SET protocol = {Protocol.Current + 1}", Token);

        Assert.Empty(await ClaimAllAsync());

        Assert.True(await Store.TasksAsync(job.First) is [{ State: JobState.Queued, Attempts: 0 }]);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Whatever_follows_from_our_work_on_an_old_job_needs_our_protocol(Engine engine)
    {
        await OpenAsync(engine);
        await Store.Database.ExecuteAsync($"UPDATE tasks SET protocol = {Protocol.First}", Token);
        await FinishAsync(Forked(Assert.Single(await ClaimAllAsync()), branches: 2));
        Assert.Equal([Protocol.First, Protocol.Current, Protocol.Current, Protocol.Current], await ProtocolsAsync());

        await Store.Database.ExecuteAsync($"UPDATE tasks SET protocol = {Protocol.First}", Token);
        await FinishAsync(new Completion.Produced((await ClaimAllAsync())[0], Span(), [1]));

        Assert.Equal([Protocol.First, Protocol.First, Protocol.First, Protocol.Current], await ProtocolsAsync());
    }

    private Task<List<int>> ProtocolsAsync() => Store.Database.QueryAsync($"SELECT protocol FROM tasks ORDER BY number", row => row.Int(), Token);
}
