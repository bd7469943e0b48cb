using Coppice.Persistence.Counting;
using Coppice.Persistence.Instances;

namespace Coppice.Persistence.Tests.Jobs;

public sealed class JobControlTests(SharedPostgres postgres) : StoreTest(postgres)
{
    private JobControl Control => Store.Get<JobControl>();

    [Theory, MemberData(nameof(Engines))]
    public async Task Cancel_keeps_results_and_the_best_so_far_and_retry_starts_the_rest_afresh(Engine engine)
    {
        var jobs = await OpenAsync(engine, jobs: 4);
        var tickets = await Store.DispatchAsync();
        var plans = await ClaimAsync(tickets.Take(3));
        await FinishAsync(Solved(plans[0]), Forked(plans[1], branches: 2, Result(9)));
        await FailAsync(plans[2], FailureKind.Permanent);

        Assert.Equal(2, await Control.CancelAsync(jobs));

        Assert.True(await Store.BatchAsync(jobs) is { Total: 4, Succeeded: 1, Failed: 1, Cancelled: 2 });
        Assert.True(await Store.JobAsync(jobs.First + 1) is { State: JobState.Cancelled, Summary.Count: 9 });
        Assert.Empty(await Store.DispatchAsync());
        Assert.Equal(1, await Control.RetryAsync(jobs, cancelledToo: false));
        Assert.Equal(2, await Control.RetryAsync(jobs, cancelledToo: true));
        Assert.Empty(await ClaimAsync(tickets));
        var again = await ClaimAllAsync();
        Assert.All(again, task => Assert.Equal("plan", task.Kind));
        await FinishAsync(again.Select(task => Solved(task)));
        Assert.True(await Store.BatchAsync(jobs) is { Total: 4, Succeeded: 4 });
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Counts_equal_the_jobs_whatever_races_with_whatever(Engine engine)
    {
        var jobs = await OpenAsync(engine, jobs: 150);
        async Task ActAsync(int seed)
        {
            var random = new Random(seed);
            for (int turn = 0; turn < 25; turn++)
            {
                var tasks = await ClaimAsync((await Store.DispatchAsync()).Where(_ => random.Next(8) == 0));
                long from = random.NextInt64(jobs.First, jobs.End - 30);
                await (random.Next(8) switch
                {
                    0 => Control.CancelAsync(new JobRange(from, from + 30)),
                    1 => Control.RetryAsync(jobs, cancelledToo: true),
                    2 => ExpireAsync(),
                    3 => Store.Get<CountCompactor>().CompactAsync(Token),
                    4 => Control.SetPausedAsync(jobs, random.Next(3) == 0),
                    5 => Control.SetPriorityAsync(jobs, random.Next(9)),
                    _ => Store.Get<OverdueTasks>().ResendAsync(Token),
                });
                await FinishAsync(tasks.Skip(1).Select(task => task.IsBranch ? new Completion.Produced(task, Span(), [])
                    : random.Next(2) == 0 ? Forked(task, branches: 2) : Solved(task)));
                if (tasks.Count > 0)
                    await FailAsync(tasks[0], (FailureKind)random.Next(4));
                Assert.Equal(150, (await Store.BatchAsync(jobs)).Total);
            }
        }

        await Task.WhenAll(Enumerable.Range(0, 4).Select(seed => Task.Run(() => ActAsync(seed))));

        var all = (await Store.Get<JobQueries>().ListAsync(jobs.Batch, null, null, 1_000, Token)).Items;
        var batch = await Store.BatchAsync(jobs);
        Assert.Equal(
            Enum.GetValues<JobState>().Select(state => all.Count(job => job.State == state)),
            [batch.Queued, batch.Running, batch.Succeeded, batch.Failed, batch.Cancelled]);
        Assert.Equal(batch.Queued + batch.Running, await Store.NumberAsync(
            $"SELECT count(DISTINCT job_id) FROM tasks WHERE state IN ('held', 'pending', 'sent') OR state = 'running' AND stop_attempt = 0"));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Compacting_changes_no_count_and_records_the_throughput(Engine engine)
    {
        var jobs = await OpenAsync(engine, jobs: 2);
        var plans = await ClaimAllAsync();
        await FinishAsync(Solved(plans[0]), new Completion.Solved(plans[1], Span(), Result(0, "infeasible")));
        var before = await Store.BatchAsync(jobs);

        await Store.Get<CountCompactor>().CompactAsync(Token);

        Assert.True(before is { Succeeded: 2, WithoutCover: 1, FinishedAt: not null });
        Assert.Equal(before, await Store.BatchAsync(jobs));
        Assert.Equal(0, await Store.NumberAsync($"SELECT count(*) FROM tallies"));
        Assert.Equal(2, await Store.NumberAsync($"SELECT sum(succeeded) FROM throughput"));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Retention_deletes_old_batches_with_all_of_theirs_and_spares_the_new_and_the_unfinished(Engine engine)
    {
        var (day, month) = (TimeSpan.FromDays(1), TimeSpan.FromDays(30));
        var unfinished = await OpenAsync(engine);
        await ClaimAllAsync();
        var old = await Store.AddAsync(TestStore.Batch([Job with { Instance = await Store.AddInstanceAsync([2]) }]));
        await FinishAsync(Solved((await ClaimAllAsync()).Single()));
        await Store.Get<CountCompactor>().CompactAsync(Token);
        await Store.Database.ExecuteAsync(
            $"UPDATE batches SET finished_at = finished_at - {month}, created_at = created_at - {month}", Token);
        await Store.Database.ExecuteAsync($"UPDATE instances SET used_at = used_at - {month}", Token);
        var recent = await Store.AddAsync(Batch(1));
        await Control.CancelAsync(recent);
        await Store.Get<CountCompactor>().CompactAsync(Token);
        await Store.AddInstanceAsync([3]);

        Assert.Equal(1, await Store.Get<JobRemoval>().DeleteOlderAsync(day, Token));
        Assert.Equal(1, await Store.Get<InstanceStore>().DeleteUnusedAsync(day, Token));

        Assert.Null(await Store.BatchAsync(old));
        Assert.Equal([unfinished.First, recent.First],
            await Store.Database.QueryAsync($"SELECT job_id FROM tasks ORDER BY 1", row => row.Long(), Token));
        Assert.Equal(0, await Store.NumberAsync($"SELECT (SELECT count(*) FROM results) + (SELECT count(*) FROM tallies)"));
    }
}
