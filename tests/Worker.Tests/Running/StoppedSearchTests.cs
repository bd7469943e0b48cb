using Coppice.Persistence;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Tasks;
using Coppice.Solvers;
using Coppice.Solvers.Steps;
using Coppice.Worker.Lifecycle;

namespace Coppice.Worker.Tests.Running;

/// <summary>
/// The steps stand for a search of one round with three branches. A branch runs until it is stopped, and finds 1 if it had begun by
/// then. The join's cover has the sum of the findings as its total.
/// </summary>
public sealed class StoppedSearchTests : WorkerTest
{
    private int branchesBegun;

    [Fact]
    public async Task A_cancel_saves_what_the_running_branches_had_found()
    {
        var (job, branches) = await BeginAsync(new { bounds = 500 }, Token);

        await Store.Get<JobControl>().CancelAsync(job);
        await WithHeartbeatAsync(branches);

        Assert.True(await Store.JobAsync(job.First) is { State: JobState.Cancelled, Summary.TotalWeight: 2 });
        Assert.All((await Store.TasksAsync(job.First)).Skip(1), task => Assert.Equal(JobState.Cancelled, task.State));
    }

    [Fact]
    public async Task A_preempted_branch_ends_with_what_it_had_found()
    {
        var (_, branches) = await BeginAsync(new { bounds = 500 }, Token);
        await Store.AddAsync(TestStore.Batch([Job(new { }), Job(new { })]) with { Priority = 1 });
        await Store.Database.ExecuteAsync($"UPDATE tasks SET ready_at = 0", Token);

        Assert.Equal(2, await Store.Get<Preemption>().StopLowerPrioritiesAsync(Token));
        await WithHeartbeatAsync(branches);

        Assert.Equal(2, await OutputsAsync());
    }

    [Theory, InlineData(null, 2), InlineData(1_000, 0)]
    public async Task Shutdown_keeps_what_branches_had_found_unless_the_search_must_be_repeatable(int? iterations, int kept)
    {
        using var stopping = new CancellationTokenSource();
        var (_, branches) = await BeginAsync(new { bounds = 500, iterations }, stopping.Token);

        await stopping.CancelAsync();
        await branches;

        Assert.Equal(kept, await OutputsAsync());
        Assert.Equal(2 - kept, (await Store.DispatchAsync()).Count);
        Assert.Equal(0, await Store.NumberAsync($"SELECT sum(failures) FROM tasks"));
    }

    private protected override Outcome Run(Step step, StepContext context)
    {
        if (step.Kind == Step.PlanKind)
            return new Outcome.Fork([.. Enumerable.Repeat(new Step("branch", []), 3)], new Step(Step.JoinKind, []), []);
        if (step.Kind == Step.JoinKind)
        {
            var cover = Solver.Solve(context.Model.Instance, context.Model.Problem with { Algorithm = "path-min-k" }, threads: 1);
            return new Outcome.Finished(cover with { TotalWeight = context.Outputs.Sum(output => output[0]) });
        }
        if (context.Stop.IsCancellationRequested)
            return new Outcome.Output([0]);
        Interlocked.Increment(ref branchesBegun);
        context.Stop.WaitHandle.WaitOne();
        return new Outcome.Output([1]);
    }

    private NewJob Job(object problem) => new("job", InstanceId, Samples.Json(problem).GetRawText(), Micros: null, Memory: 1);

    /// <summary>Runs the plan, and returns once two of its branches are under way.</summary>
    private async Task<(JobRange Job, Task Branches)> BeginAsync(object problem, CancellationToken stopping)
    {
        var job = await Store.AddAsync(TestStore.Batch([Job(problem)]));
        await RunAsync(await Store.DispatchAsync(), Token);
        var branches = Task.WhenAll((await Store.DispatchAsync()).Take(2).Select(branch => RunAsync([branch], stopping)));
        await Wait.UntilAsync(() => branchesBegun == 2);
        return (job, branches.WaitAsync(Wait.Limit, Token));
    }

    private async Task WithHeartbeatAsync(Task work)
    {
        using var beating = new CancellationTokenSource();
        var heartbeat = Store.Get<Heartbeat>().RunAsync(beating.Token);
        await work;
        await beating.CancelAsync();
        await heartbeat.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    private Task<long> OutputsAsync() => Store.NumberAsync($"SELECT count(*) FROM tasks WHERE state = 'succeeded' AND output IS NOT NULL");
}
