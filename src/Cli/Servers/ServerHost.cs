using System.Data.Common;
using Coppice.Contracts.Http;
using Coppice.Formats.Storage;
using Coppice.Persistence;
using Coppice.Persistence.Hosting;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Postgres;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Sqlite;
using Coppice.Persistence.Tasks;
using Coppice.Scheduler.Access;
using Coppice.Scheduler.Hosting;
using Coppice.Solvers;
using Coppice.Worker;
using Coppice.Worker.Hosting;

namespace Coppice.Cli.Servers;

/// <summary>
/// Composes a process from the store, the scheduler and the worker. The roles differ only in what is registered here.
/// </summary>
internal static partial class ServerHost
{
    private const int SchedulerConnections = 15;
    private const int WorkerConnections = 3;

    public static async Task<int> RunAsync(Role role, string[] args, CancellationToken cancellation)
    {
        try
        {
            await using var app = Build(role, args);
            await PrepareAsync(app, role, cancellation);
            if (role == Role.Migrate)
            {
                Console.WriteLine("The database is up to date.");
                return 0;
            }
            await app.StartAsync(cancellation);
            Metrics.Announce();
            var stopping = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            await using (app.Lifetime.ApplicationStopping.Register(stopping.SetResult))
            await using (cancellation.Register(app.Lifetime.StopApplication))
                await stopping.Task;
            // The host stops when one of its services fails, but does not say so. A call that fails later was cut short by the stop.
            Task[] failed = [.. app.Services.GetServices<IHostedService>().OfType<BackgroundService>()
                .Select(service => service.ExecuteTask).OfType<Task>().Where(task => task.IsFaulted)];
            await app.StopAsync(CancellationToken.None);
            await Task.WhenAll(failed);
            return 0;
        }
        catch (SetupException error)
        {
            throw new InputException(error.Message);
        }
        catch (DbException error)
        {
            throw new FailureException($"The database cannot be used: {error.Message}");
        }
    }

    /// <exception cref="SetupException">A setting is missing or wrong.</exception>
    public static WebApplication Build(Role role, string[] args)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
            ContentRootPath = AppContext.BaseDirectory,
            ApplicationName = typeof(ServerHost).Assembly.GetName().Name,
        });
        var (settings, services) = (builder.Configuration, builder.Services);
        if (!settings.NamesAnAddress())
            builder.WebHost.UseUrls(role == Role.Worker ? "http://127.0.0.1:0" : Api.DefaultUrl);
        var (store, scheduler, worker) = (settings.Read<StoreOptions>(), settings.ReadScheduler(), settings.Read<WorkerOptions>());
        var broker = role is Role.Scheduler or Role.Worker ? settings.RabbitMq() : null;
        BrokerTls.Check(broker);

        builder.AddTelemetry(role, worker.Id);
        services.Configure<HostOptions>(
            host => (host.ShutdownTimeout, host.ServicesStopConcurrently) = (TimeSpan.FromSeconds(10), true));
        services.AddSingleton(store).AddDatabase(role, settings, store.Lease).AddBus(broker, works: role is Role.Serve or Role.Worker);
        services.AddSingleton(
            provider => new InstanceCache<Instance>(provider.GetRequiredService<InstanceStore>(), store, InstanceBlob.Read, MatrixBlob.ExtraBytes));
        if (role is Role.Serve or Role.Worker)
            services.AddWorker(worker);
        if (role == Role.Worker)
            services.AddKeys(scheduler);
        else
            services.AddScheduler(scheduler);

        var app = builder.Build();
        if (role != Role.Worker)
            app.UseScheduler();
        app.MapTelemetry();
        return app;
    }

    private static IServiceCollection AddDatabase(this IServiceCollection services, Role role, IConfiguration settings, TimeSpan lease)
    {
        if (role == Role.Serve || (role == Role.Migrate && string.IsNullOrWhiteSpace(settings.GetConnectionString("Postgres"))))
            return services.AddStore(new SqliteDatabase(settings.DataDirectory()));
        var postgres = new PostgresDatabase(settings.Postgres(), role == Role.Worker ? WorkerConnections : SchedulerConnections, lease);
        services.AddStore(postgres).AddSingleton(postgres);
        return role == Role.Worker
            ? services.AddHostedService<DispatchSignalRelay.Sender>()
            : services.AddHostedService<DispatchSignalRelay.Listener>();
    }

    /// <summary>
    /// A scheduler waits for its database before it listens. A worker listens at once, and says that it is not ready.
    /// </summary>
    private static async Task PrepareAsync(WebApplication app, Role role, CancellationToken cancellation)
    {
        if (role == Role.Scheduler)
        {
            await DatabaseRetry.RunAsync(async token =>
            {
                await SchedulerSetup.PrepareDatabaseAsync(app.Services, token);
                return true;
            }, cancellation, error => LogWaiting(app.Logger, error.Message));
        }
        else if (role != Role.Worker)
        {
            await SchedulerSetup.PrepareDatabaseAsync(app.Services, cancellation);
        }
        if (role == Role.Serve)
        {
            await app.Services.GetRequiredService<OverdueTasks>().RecoverAloneAsync(cancellation);
            string folder = app.Configuration.DataDirectory();
            LogFolder(app.Logger, folder);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for the database: {Reason}")]
    private static partial void LogWaiting(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Information, "Jobs are kept in {Folder}")]
    private static partial void LogFolder(ILogger logger, string folder);
}
