using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;
using Coppice.Worker.Lifecycle;
using Coppice.Worker.Running;
using MassTransit;

namespace Coppice.Worker.Hosting;

/// <summary>
/// All that a worker is. The host supplies the store, the instance cache and the bus, which the worker starts and stops.
/// </summary>
internal static class WorkerSetup
{
    public static IServiceCollection AddWorker(this IServiceCollection services, WorkerOptions options) => services
        .AddSingleton(options)
        .AddSingleton(new AdmissionControl(options.WorkerSlots, (long)options.WorkerMemoryMegabytes << 20))
        .AddSingleton<Func<Step, StepContext, Outcome>>(Solve.Run)
        .AddSingleton<ActiveLeases>()
        .AddSingleton<TaskRunner>()
        .AddSingleton<TaskLoader>()
        .AddSingleton<SlotRunner>()
        .AddSingleton<MessageHandler>()
        .AddSingleton<RunningMessages>()
        .AddSingleton<Heartbeat>()
        .AddHostedService<WorkerLifecycle>();

    /// <summary>
    /// It prefetches no more than it has slots for, and keeps no error queue: the database knows what is still to do.
    /// </summary>
    public static void ConsumeTasks(this IReceiveEndpointConfigurator endpoint, IServiceProvider services, bool express)
    {
        endpoint.PrefetchCount = express ? 1 : services.GetRequiredService<WorkerOptions>().WorkerSlots;
        endpoint.ConcurrentMessageLimit = endpoint.PrefetchCount;
        endpoint.ConfigureConsumeTopology = false;
        endpoint.PublishFaults = false;
        endpoint.DiscardFaultedMessages();
        endpoint.DiscardSkippedMessages();
        endpoint.Consumer(() => new TaskConsumer(services.GetRequiredService<RunningMessages>(), express));
    }
}
