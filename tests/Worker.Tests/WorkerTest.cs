using System.Diagnostics;
using Coppice.Contracts.Messages;
using Coppice.Formats.Storage;
using Coppice.Persistence;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Tasks;
using Coppice.Solvers;
using Coppice.Solvers.Steps;
using Coppice.Worker.Hosting;
using Coppice.Worker.Running;
using Microsoft.Extensions.DependencyInjection;

namespace Coppice.Worker.Tests;

/// <summary>A real worker of two slots on a real store, with steps that the test supplies.</summary>
public abstract class WorkerTest : IAsyncLifetime
{
    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    private protected TestStore Store { get; private set; } = null!;

    private protected string InstanceId { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        Store = await TestStore.OpenAsync(more: services => Configure(services.AddWorker(new WorkerOptions { WorkerSlots = 2 })
            .AddSingleton<Func<Step, StepContext, Outcome>>(Run)
            .AddSingleton(provider => new InstanceCache<Instance>(
                provider.GetRequiredService<InstanceStore>(), new StoreOptions(), InstanceBlob.Read))));
        InstanceId = await Store.AddInstanceAsync(InstanceBlob.Write(Samples.Read(Samples.Points(50))));
    }

    public async ValueTask DisposeAsync()
    {
        await Store.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected static RunTasks Message(IEnumerable<Lease> leases) => new(
        Protocol.Current,
        [.. leases.Select(lease => new TaskTicket(
            lease.Job, lease.Task, lease.Attempt, $"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-01"))],
        Memory: 1, Exclusive: false);

    private protected abstract Outcome Run(Step step, StepContext context);

    private protected virtual void Configure(IServiceCollection services)
    {
    }

    private protected Task RunAsync(IEnumerable<Lease> leases, CancellationToken stopping) =>
        Store.Get<MessageHandler>().RunAsync(Message(leases), express: false, stopping);
}
