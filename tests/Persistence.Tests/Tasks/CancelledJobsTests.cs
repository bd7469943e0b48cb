namespace Coppice.Persistence.Tests.Tasks;

public sealed class CancelledJobsTests(SharedPostgres postgres) : StoreTest(postgres)
{
    private CancelledJobs Cancelled => Store.Get<CancelledJobs>();

    [Theory, MemberData(nameof(Engines))]
    public async Task The_last_branch_to_stop_gets_the_round_and_saves_the_cover_of_a_job_that_stays_cancelled(Engine engine)
    {
        var (job, branches) = await CancelInRoundAsync(engine);
        var (first, last) = (new Completion.Produced(branches[0], Span(), [10]), new Completion.Produced(branches[1], Span(), [11]));
        Assert.Equal(0, await FinishAsync(first));

        Assert.Null(await Cancelled.AddOutputAsync(first, Token));
        var round = await Cancelled.AddOutputAsync(last, Token);
        Assert.True(await Cancelled.CloseAsync(last.Task.Lease, Result(7), Token));

        Assert.True(round is { Branches: [{ Output: [10] }, { Output: [11] }, { Output: null, Step.Input: [2] }], Join.Input: [99] });
        Assert.True(await Store.JobAsync(job.First) is { State: JobState.Cancelled, FinishedAt: not null, Summary: { Count: 7, TotalWeight: 70 } });
        await AssertClosedAsync(job);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task If_the_worker_is_lost_the_job_keeps_its_earlier_cover_and_nothing_runs_again(Engine engine)
    {
        var (job, _) = await CancelInRoundAsync(engine);

        await ExpireAsync();

        Assert.Equal(9, (await Store.JobAsync(job.First)).Summary!.Count);
        await AssertClosedAsync(job);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_retry_takes_the_job_from_branches_that_are_still_stopping(Engine engine)
    {
        var (job, branches) = await CancelInRoundAsync(engine);

        await Store.Get<JobControl>().RetryAsync(job, cancelledToo: true);

        Assert.False(await Cancelled.CloseAsync(branches[0].Lease, Result(7), Token));
        Assert.Equal("plan", Assert.Single(await ClaimAllAsync()).Kind);
    }

    /// <summary>Cancels a job with two branches running and a third not begun.</summary>
    private async Task<(JobRange Job, List<ClaimedTask> Branches)> CancelInRoundAsync(Engine engine)
    {
        var job = await OpenAsync(engine);
        await FinishAsync(Forked(Assert.Single(await ClaimAllAsync()), branches: 3, Result(9)));
        var branches = await ClaimAsync((await Store.DispatchAsync()).Take(2));
        await Store.Get<JobControl>().CancelAsync(job);
        var stops = await Store.Get<Leases>().ToStopAsync(branches.ConvertAll(branch => branch.Lease), Token);
        Assert.Equal([StopReason.Cancelled, StopReason.Cancelled], stops.Values);
        return (job, [.. branches.OrderBy(branch => branch.Lease.Task)]);
    }

    private async Task AssertClosedAsync(JobRange job)
    {
        Assert.True(await Store.BatchAsync(job) is { Total: 1, Cancelled: 1 });
        Assert.Equal(0, await Store.NumberAsync(
            $"SELECT count(*) FROM tasks WHERE state NOT IN ('succeeded', 'cancelled') OR coalesce(input, shared, output) IS NOT NULL"));
    }
}
