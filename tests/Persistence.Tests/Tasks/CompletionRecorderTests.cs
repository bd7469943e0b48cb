using Coppice.Persistence.Tracing;

namespace Coppice.Persistence.Tests.Tasks;

public sealed class CompletionRecorderTests(SharedPostgres postgres) : StoreTest(postgres)
{
    [Theory, MemberData(nameof(Engines))]
    public async Task Branches_that_end_at_once_and_twice_release_one_join_with_their_outputs_in_order(Engine engine)
    {
        var jobs = await OpenAsync(engine);
        await FinishAsync(Forked((await ClaimAllAsync()).Single(), branches: 12));
        var branches = await ClaimAllAsync();
        Assert.Equal([42], (await Store.Get<StepInputs>().RoundStateAsync(branches[3], Token)).Shared);
        Task<int> EndAsync(ClaimedTask branch) => Task.Run(
            () => FinishAsync(new Completion.Produced(branch, Span(), [.. branch.Input, 7])));

        await EndAsync(branches[5]);
        Assert.Empty(await Store.DispatchAsync());
        Assert.Equal(11, (await Task.WhenAll(branches.Concat(branches).Shuffle().Select(EndAsync))).Sum());

        var join = Assert.Single(await ClaimAllAsync());
        var (shared, outputs) = await Store.Get<StepInputs>().RoundStateAsync(join, Token);
        Assert.Equal(("join", 99, 42), (join.Kind, join.Input[0], shared[0]));
        Assert.Equal(Enumerable.Range(0, 12).Select(index => new byte[] { (byte)index, 7 }), outputs);
        await FinishAsync(Solved(join));
        Assert.Equal(JobState.Succeeded, (await Store.JobAsync(jobs.First)).State);
        Assert.Equal(0, await Store.NumberAsync($"SELECT count(*) FROM tasks WHERE coalesce(input, shared, output) IS NOT NULL"));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Each_round_saves_its_best_cover_and_a_point_of_history(Engine engine)
    {
        var jobs = await OpenAsync(engine);
        foreach (int count in (int[])[9, 8])
        {
            await FinishAsync(Forked((await ClaimAllAsync()).Single(), branches: 1, Result(count)));
            await FinishAsync(new Completion.Produced((await ClaimAllAsync()).Single(), Span(), []));
        }

        Assert.True(await Store.JobAsync(jobs.First) is { State: JobState.Running, Summary.Count: 8, FinishedAt: null });
        Assert.Equal([8], (await Store.Get<JobQueries>().ResultsAsync([jobs.First], Token))[jobs.First]);
        Assert.Equal([9, 8], await Store.Database.QueryAsync($"SELECT count FROM progress ORDER BY task", row => row.Int(), Token));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task The_trace_holds_every_attempt_even_that_of_a_worker_that_died(Engine engine)
    {
        var jobs = await OpenAsync(engine);
        await ClaimAllAsync("dead");
        await ExpireAsync();
        await FinishAsync(Solved((await ClaimAllAsync("alive")).Single()));

        var spans = (await Store.Get<TraceQueries>().FindAsync(jobs.First, Token))!.Spans;

        Assert.Equal(["submit", "dispatch", "plan", "dispatch", "plan"], spans.Select(span => span.Name));
        Assert.Equal(
            [null, spans[0].SpanId, spans[1].SpanId, spans[0].SpanId, spans[3].SpanId], spans.Select(span => span.ParentSpanId));
        Assert.Contains("The worker dead died", spans[2].Attributes["coppice.error"], StringComparison.Ordinal);
        Assert.Equal(("alive", "succeeded"), (spans[4].Attributes["coppice.worker"], spans[4].Attributes["coppice.state"]));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_trace_of_very_many_tasks_is_cut_short_and_says_so(Engine engine)
    {
        var jobs = await OpenAsync(engine);
        await FinishAsync(Forked((await ClaimAllAsync()).Single(), branches: 2_600));
        await ClaimAllAsync();

        var trace = (await Store.Get<TraceQueries>().FindAsync(jobs.First, Token))!;

        Assert.Equal((true, 5_001), (trace.Truncated, trace.Spans.Count));
    }
}
