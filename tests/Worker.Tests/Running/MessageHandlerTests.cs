using Coppice.Contracts.Messages;
using Coppice.Persistence;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Tasks;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;
using Coppice.Worker.Lifecycle;
using Coppice.Worker.Running;

namespace Coppice.Worker.Tests.Running;

/// <summary>The job whose bound is <see cref="Odd"/> first does what the test says.</summary>
public sealed class MessageHandlerTests : WorkerTest
{
    private const double Odd = 666;

    private readonly TaskCompletionSource oddStarted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Action<StepContext> odd = _ => { };

    [Fact]
    public async Task A_job_that_keeps_throwing_fails_alone_with_the_reason()
    {
        odd = _ => throw new InvalidOperationException("Out of\0luck.");
        var jobs = await SubmitAsync(500, Odd, 500);

        await DrainAsync(jobs);

        Assert.True(await Store.BatchAsync(jobs) is { Succeeded: 2, Failed: 1 });
        Assert.Equal("Gave up after 4 attempts. InvalidOperationException: Out of luck.", (await Store.JobAsync(jobs.First + 1)).Error);
    }

    [Fact]
    public async Task A_job_that_runs_out_of_memory_is_tried_once_more_and_then_says_what_to_change()
    {
        odd = _ => GC.KeepAlive(new long[int.MaxValue]);
        var jobs = await SubmitAsync(Odd, 500);

        await DrainAsync(jobs);

        Assert.True(await Store.TasksAsync(jobs.First) is [{ State: JobState.Failed, Attempts: 2 }]);
        Assert.Matches("^The worker ran out of memory; it may use [0-9,]+ MB.*DOTNET_GCHeapHardLimit", (await Store.JobAsync(jobs.First)).Error);
        Assert.Equal(1, (await Store.BatchAsync(jobs)).Succeeded);
    }

    [Fact]
    public async Task A_message_that_finds_every_slot_taken_goes_back_for_another_worker()
    {
        using var first = await Store.Get<AdmissionControl>().EnterAsync(1, AdmissionMode.Slot, Token);
        using var second = await Store.Get<AdmissionControl>().EnterAsync(1, AdmissionMode.Slot, Token);
        await SubmitAsync(500);
        var sent = await Store.DispatchAsync();

        await RunAsync(sent, Token).WaitAsync(Wait.Limit, Token);

        Assert.Equal(sent, await Store.DispatchAsync());
    }

    [Fact]
    public async Task A_fault_that_passes_is_retried()
    {
        int calls = 0;
        odd = _ => Assert.True(++calls > 2, "Not yet.");
        var jobs = await SubmitAsync(Odd);

        await DrainAsync(jobs);

        Assert.True(await Store.TasksAsync(jobs.First) is [{ State: JobState.Succeeded, Attempts: 3, Error: null }]);
    }

    [Fact]
    public async Task A_damaged_instance_fails_only_its_own_job()
    {
        var jobs = await Store.AddAsync(
            TestStore.Batch([Job(500) with { Instance = await Store.AddInstanceAsync([1, 2, 3]) }, Job(500)]));

        await DrainAsync(jobs);

        Assert.Equal((JobState.Failed, JobState.Succeeded),
            ((await Store.JobAsync(jobs.First)).State, (await Store.JobAsync(jobs.First + 1)).State));
    }

    [Fact]
    public async Task Shutdown_hands_tasks_back_without_waiting_for_the_step()
    {
        using var release = new SemaphoreSlim(0);
        using var stopping = new CancellationTokenSource();
        odd = _ => release.Wait(Token);
        var jobs = await SubmitAsync(Odd, 500);
        var run = RunAsync(await Store.DispatchAsync(), stopping.Token);
        await oddStarted.Task;

        await stopping.CancelAsync();
        await run;

        Assert.True(await Store.BatchAsync(jobs) is { Queued: 2, Running: 0 });
        Assert.Equal(0, await Store.NumberAsync($"SELECT sum(failures) FROM tasks"));
        // A message that arrives from now on is given back too.
        await RunAsync(await Store.DispatchAsync(), stopping.Token);
        Assert.Equal(2, (await Store.DispatchAsync()).Count);
        release.Release();
    }

    [Fact]
    public async Task The_heartbeat_renews_leases_and_stops_a_cancelled_step_and_the_others_in_its_message_go_on()
    {
        using var beating = new CancellationTokenSource();
        odd = context => context.Stop.WaitHandle.WaitOne();
        var jobs = await SubmitAsync(Odd, 500);
        var heartbeat = Store.Get<Heartbeat>().RunAsync(beating.Token);
        var run = RunAsync(await Store.DispatchAsync(), Token);
        await oddStarted.Task;
        await Store.PassTimeAsync();
        await Wait.UntilAsync(async () => await Store.NumberAsync($"SELECT min(due_at) FROM tasks") > 0);

        await Store.Get<JobControl>().CancelAsync(JobRange.OfJob(jobs.First));
        await run.WaitAsync(Wait.Limit, Token);

        await DrainAsync(jobs);
        Assert.True(await Store.BatchAsync(jobs) is { Cancelled: 1, Succeeded: 1 });
        await beating.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => heartbeat);
    }

    [Fact]
    public async Task Small_jobs_behind_one_that_proves_slow_go_back_with_a_better_estimate()
    {
        odd = _ => Thread.Sleep(600);
        var jobs = await SubmitAsync(Odd, 500, 500);

        await RunAsync(await Store.DispatchAsync(), Token);

        Assert.True(await Store.BatchAsync(jobs) is { Succeeded: 1, Queued: 2 });
        Assert.Equal(2, await Store.NumberAsync($"SELECT count(*) FROM tasks WHERE micros >= 600000 AND failures = 0"));
    }

    [Fact]
    public async Task A_message_of_a_later_version_is_left_alone()
    {
        var jobs = await SubmitAsync(500);

        await Store.Get<MessageHandler>()
            .RunAsync(Message(await Store.DispatchAsync()) with { Version = Protocol.Current + 1 }, express: false, Token);

        Assert.Equal(1, (await Store.BatchAsync(jobs)).Queued);
    }

    private protected override Outcome Run(Step step, StepContext context)
    {
        if (context.Model.Main.Bound == Odd)
        {
            oddStarted.TrySetResult();
            odd(context);
        }
        return Solve.Run(step, context);
    }

    private NewJob Job(double bound) => new("job", InstanceId, Samples.PathMinK(bound).GetRawText(), Micros: 100, Memory: 1);

    private Task<JobRange> SubmitAsync(params double[] bounds) => Store.AddAsync(TestStore.Batch(bounds.Select(Job)));

    private Task DrainAsync(JobRange jobs) => Wait.UntilAsync(async () =>
    {
        await Store.PassTimeAsync();
        await Store.Get<OverdueTasks>().ReleaseHeldAsync(Token);
        await RunAsync(await Store.DispatchAsync(), Token);
        return await Store.BatchAsync(jobs) is { Queued: 0, Running: 0 };
    });
}
