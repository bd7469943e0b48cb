using Coppice.Persistence.Postgres;
using Coppice.Persistence.Sessions;
using Coppice.Scheduler.Access;
using Hangfire;
using Hangfire.Dashboard;
using Hangfire.InMemory;
using Hangfire.PostgreSql;
using Npgsql;

namespace Coppice.Scheduler.Recurring;

/// <summary>Hangfire, which runs schedules and housekeeping, each on one scheduler at a time.</summary>
internal static class HangfireSetup
{
    public const int PoolSize = 5;

    public static IServiceCollection AddRecurringJobs(this IServiceCollection services) => services
        .AddSingleton(provider => StorageFor(provider.GetRequiredService<Database>()))
        .AddHangfire(configuration =>
            configuration.SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
                .UseTypeSerializer(StoredJobNames.NameOf).UseTypeResolver(StoredJobNames.TypeOf))
        .AddHangfireServer(server =>
        {
            server.WorkerCount = 3;
            server.SchedulePollingInterval = TimeSpan.FromSeconds(1);
            server.ShutdownTimeout = TimeSpan.FromSeconds(3);
        })
        .AddSingleton<Schedules>()
        .AddHostedService<RecurringJobRegistrar>();

    /// <summary>
    /// Hangfire's own check is left out, since it trusts any local address; our authorization guards these pages like the rest.
    /// </summary>
    public static void MapHangfire(this WebApplication app) => app.MapHangfireDashboard("/hangfire", new DashboardOptions
    {
        Authorization = [],
        AppPath = $"{app.Services.GetRequiredService<SchedulerOptions>().Prefix}/",
        IsReadOnlyFunc = context => !context.GetHttpContext().User.CanWrite(),
        DashboardTitle = "Coppice recurring jobs",
        DisplayStorageConnectionString = false,
    });

    public static void InstallSchema(NpgsqlConnection connection) => PostgreSqlObjectsInstaller.Install(connection);

    private static JobStorage StorageFor(Database database)
    {
        if (database is not PostgresDatabase postgres)
            return new InMemoryStorage();
        var options = new PostgreSqlStorageOptions
        {
            PrepareSchemaIfNecessary = false,
            QueuePollInterval = TimeSpan.FromSeconds(1),
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = TimeSpan.FromMinutes(2),
            // Its locks are rows, which outlive a killed scheduler; schedules stand still until they time out.
            DistributedLockTimeout = TimeSpan.FromSeconds(10),
        };
        var pool = postgres.AddPool($"Maximum Pool Size={PoolSize};Application Name=coppice-clock");
        return new PostgreSqlStorage(new PooledConnections(pool), options);
    }

    private sealed class PooledConnections(ConnectionPool pool) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => pool.Open();
    }
}
