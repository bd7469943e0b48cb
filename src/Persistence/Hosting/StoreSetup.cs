using Coppice.Persistence.Counting;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Schedules;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;
using Coppice.Persistence.Tracing;
using Coppice.Persistence.Workers;
using Microsoft.Extensions.DependencyInjection;

namespace Coppice.Persistence.Hosting;

internal static class StoreSetup
{
    /// <summary>Registers the database and all that reads and changes it. The host supplies <see cref="StoreOptions"/>.</summary>
    public static IServiceCollection AddStore(this IServiceCollection services, Database database) => services
        .AddSingleton(_ => database)
        .AddScoped(provider => provider.GetRequiredService<Database>().CreateContext())
        .AddSingleton<DispatchSignal>()
        .AddSingleton<InstanceStore>()
        .AddSingleton<BatchWriter>()
        .AddSingleton<IdempotencyStore>()
        .AddSingleton<JobControl>()
        .AddSingleton<FailureGroups>()
        .AddSingleton<JobRemoval>()
        .AddSingleton<JobListing>()
        .AddSingleton<JobQueries>()
        .AddSingleton<BatchQueries>()
        .AddSingleton<CountCompactor>()
        .AddSingleton<Outbox>()
        .AddSingleton<Leases>()
        .AddSingleton<StepInputs>()
        .AddSingleton<CancelledJobs>()
        .AddSingleton<Preemption>()
        .AddSingleton<CompletionRecorder>()
        .AddSingleton<FailureRecorder>()
        .AddSingleton<OverdueTasks>()
        .AddSingleton<WorkerRegistry>()
        .AddSingleton<ScheduleStore>()
        .AddSingleton<TraceQueries>();
}
