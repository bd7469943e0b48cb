using Coppice.Cli.Servers;
using Coppice.Contracts.Messages;
using Coppice.Persistence.Jobs;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;
using Coppice.Testing.Servers;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Internal;

namespace Coppice.Worker.Tests.Broker;

[Collection<OnBroker>]
public sealed class LostChannelTests(TlsBroker broker) : WorkerTest, IDisposable
{
    private const double Long = 666;

    private readonly LoopbackProxy network = new(broker.Server.Uri.Port);
    private readonly ManualResetEventSlim release = new();

    [Fact]
    public async Task A_worker_that_loses_its_channel_takes_new_work_while_its_long_task_goes_on()
    {
        var bus = Store.Get<IBusControl>();
        await bus.StartAsync(Token);
        long longJob = await SendAsync(Long);
        await UntilAsync(longJob, JobState.Running);

        network.Silence();
        network.Heal();

        await UntilAsync(await SendAsync(500), JobState.Succeeded);
        release.Set();
        await UntilAsync(longJob, JobState.Succeeded);
        Assert.Equal(1, Assert.Single(await Store.TasksAsync(longJob)).Attempts);
        await bus.StopAsync(Token);
    }

    public void Dispose()
    {
        network.Dispose();
        release.Dispose();
    }

    private protected override void Configure(IServiceCollection services) => services
        .AddSingleton<IHostApplicationLifetime, ApplicationLifetime>()
        .AddBus(new UriBuilder(broker.Server.Uri) { Port = network.Port }.Uri, works: true);

    private protected override Outcome Run(Step step, StepContext context)
    {
        if (context.Model.Main.Bound == Long)
            release.Wait();
        return Solve.Run(step, context);
    }

    /// <summary>Submits a job, and sends its message as a scheduler would, over a connection of its own.</summary>
    private async Task<long> SendAsync(double bound)
    {
        var job = await Store.AddAsync(
            TestStore.Batch([new NewJob("job", InstanceId, Samples.PathMinK(bound).GetRawText(), Micros: 100, Memory: 1)]));
        await using var scheduler = new ServiceCollection().AddBus(broker.Server.Uri, works: false).BuildServiceProvider();
        var bus = scheduler.GetRequiredService<IBusControl>();
        await bus.StartAsync(Token);
        var queue = await bus.GetSendEndpoint(new Uri($"exchange:{RunTasks.Queue}"));
        await queue.Send(Message(await Store.DispatchAsync()), Token);
        await bus.StopAsync(Token);
        return job.First;
    }

    private Task UntilAsync(long job, JobState state) => Wait.UntilAsync(async () => (await Store.JobAsync(job)).State == state);
}
