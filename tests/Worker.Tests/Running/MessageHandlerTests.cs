using System.Diagnostics;
using Coppice.Contracts.Messages;
using Coppice.Formats.Storage;
using Coppice.Persistence;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Tasks;
using Coppice.Solvers;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;
using Coppice.Worker.Hosting;
using Coppice.Worker.Lifecycle;
using Coppice.Worker.Running;
using Microsoft.Extensions.DependencyInjection;

namespace Coppice.Worker.Tests.Running;

/// <summary>A real worker on a real store. The job whose bound is <see cref="Odd"/> first does what the test says.</summary>
public sealed class MessageHandlerTests : IAsyncLifetime
{
    private const double Odd = 666;

    private readonly TaskCompletionSource oddStarted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Action<StepContext> odd = _ => { };
    private TestStore store = null!;
    private string instance = "";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        store = await TestStore.OpenAsync(more: services => services.AddWorker(new WorkerOptions())
            .AddSingleton<Func<Step, StepContext, Outcome>>(Run)
            .AddSingleton(provider => new InstanceCache<Instance>(
                provider.GetRequiredService<InstanceStore>(), new StoreOptions(), InstanceBlob.Read)));
        instance = await store.AddInstanceAsync(InstanceBlob.Write(Samples.Read(Samples.Points(50))));
    }

    public ValueTask DisposeAsync() => store.DisposeAsync();

    [Fact]
    public async Task A_job_that_keeps_throwing_fails_alone_with_the_reason()
    {
        odd = _ => throw new InvalidOperationException("Out of\0luck.");
        var jobs = await SubmitAsync(500, Odd, 500);

        await DrainAsync(jobs);

        Assert.True(await store.BatchAsync(jobs) is { Succeeded: 2, Failed: 1 });
        Assert.Equal("Gave up after 4 attempts. InvalidOperationException: Out of luck.", (await store.JobAsync(jobs.First + 1)).Error);
    }

    [Fact]
    public async Task A_fault_that_passes_is_retried()
    {
        int calls = 0;
        odd = _ => Assert.True(++calls > 2, "Not yet.");
        var jobs = await SubmitAsync(Odd);

        await DrainAsync(jobs);

        Assert.True(await store.TasksAsync(jobs.First) is [{ State: JobState.Succeeded, Attempts: 3, Error: null }]);
    }

    [Fact]
    public async Task A_damaged_instance_fails_only_its_own_job()
    {
        var jobs = await store.AddAsync(
            TestStore.Batch([Job(500) with { Instance = await store.AddInstanceAsync([1, 2, 3]) }, Job(500)]));

        await DrainAsync(jobs);

        Assert.Equal((JobState.Failed, JobState.Succeeded),
            ((await store.JobAsync(jobs.First)).State, (await store.JobAsync(jobs.First + 1)).State));
    }

    [Fact]
    public async Task Shutdown_hands_tasks_back_without_waiting_for_the_step()
    {
        using var release = new SemaphoreSlim(0);
        using var stopping = new CancellationTokenSource();
        odd = _ => release.Wait(Token);
        var jobs = await SubmitAsync(Odd, 500);
        var run = RunAsync(await store.DispatchAsync(), stopping.Token);
        await oddStarted.Task;

        await stopping.CancelAsync();
        await run;

        Assert.True(await store.BatchAsync(jobs) is { Queued: 2, Running: 0 });
        Assert.Equal(0, await store.NumberAsync($"SELECT sum(failures) FROM tasks"));
        // A message that arrives from now on is given back too.
        await RunAsync(await store.DispatchAsync(), stopping.Token);
        Assert.Equal(2, (await store.DispatchAsync()).Count);
        release.Release();
    }

    [Fact]
    public async Task The_heartbeat_stops_a_cancelled_step_and_the_others_in_its_message_go_on()
    {
        using var beating = new CancellationTokenSource();
        odd = context => context.Stop.WaitHandle.WaitOne();
        var jobs = await SubmitAsync(Odd, 500);
        var heartbeat = store.Get<Heartbeat>().RunAsync(beating.Token);
        var run = RunAsync(await store.DispatchAsync(), Token);
        await oddStarted.Task;

        await store.Get<JobControl>().CancelAsync(JobRange.OfJob(jobs.First));
        await run.WaitAsync(Wait.Limit, Token);

        await DrainAsync(jobs);
        Assert.True(await store.BatchAsync(jobs) is { Cancelled: 1, Succeeded: 1 });
        await beating.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => heartbeat);
    }

    [Fact]
    public async Task Small_jobs_behind_one_that_proves_slow_go_back_with_a_better_estimate()
    {
        odd = _ => Thread.Sleep(600);
        var jobs = await SubmitAsync(Odd, 500, 500);

        await RunAsync(await store.DispatchAsync(), Token);

        Assert.True(await store.BatchAsync(jobs) is { Succeeded: 1, Queued: 2 });
        Assert.Equal(2, await store.NumberAsync($"SELECT count(*) FROM tasks WHERE micros >= 600000 AND failures = 0"));
    }

    [Fact]
    public async Task A_message_of_a_later_version_is_left_alone()
    {
        var jobs = await SubmitAsync(500);

        await store.Get<MessageHandler>()
            .RunAsync(Message(await store.DispatchAsync()) with { Version = RunTasks.CurrentVersion + 1 }, express: false, Token);

        Assert.Equal(1, (await store.BatchAsync(jobs)).Queued);
    }

    private static RunTasks Message(List<Lease> leases) => new(
        RunTasks.CurrentVersion,
        leases.ConvertAll(lease => new TaskTicket(
            lease.Job, lease.Task, lease.Attempt, $"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-01")),
        Memory: 1, Exclusive: false);

    private Outcome Run(Step step, StepContext context)
    {
        if (context.Model.Main.Bound == Odd)
        {
            oddStarted.TrySetResult();
            odd(context);
        }
        return Solve.Run(step, context);
    }

    private NewJob Job(double bound) => new("job", instance, Samples.PathMinK(bound).GetRawText(), Micros: 100, Memory: 1);

    private Task<JobRange> SubmitAsync(params double[] bounds) => store.AddAsync(TestStore.Batch(bounds.Select(Job)));

    private Task RunAsync(List<Lease> leases, CancellationToken stopping) =>
        store.Get<MessageHandler>().RunAsync(Message(leases), express: false, stopping);

    private Task DrainAsync(JobRange jobs) => Wait.UntilAsync(async () =>
    {
        await store.PassTimeAsync();
        await store.Get<OverdueTasks>().ReleaseHeldAsync(Token);
        await RunAsync(await store.DispatchAsync(), Token);
        return await store.BatchAsync(jobs) is { Queued: 0, Running: 0 };
    });
}
