using Coppice.Persistence.Postgres;
using Coppice.Persistence.Sessions;
using Coppice.Scheduler.Access;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Dashboard;
using Coppice.Scheduler.Dispatch;
using Coppice.Scheduler.Downloads;
using Coppice.Scheduler.Editing;
using Coppice.Scheduler.Instances;
using Coppice.Scheduler.Recurring;
using Coppice.Scheduler.Routes;
using Microsoft.AspNetCore.DataProtection;

namespace Coppice.Scheduler.Hosting;

/// <summary>All that a scheduler is. The host supplies the store, the instance cache and the bus.</summary>
internal static class SchedulerSetup
{
    public static IServiceCollection AddScheduler(this IServiceCollection services, SchedulerOptions options) => services
        .AddSingleton(options)
        .AddSingleton<Uploads>()
        .AddSingleton<JobChecker>()
        .AddSingleton<Submissions>()
        .AddSingleton<JobResults>()
        .AddSingleton<Edits>()
        .AddSingleton<BatchResults>()
        .AddSingleton<RenderQueue>()
        .AddSingleton<MessageSender>()
        .AddHostedService<Dispatcher>()
        .AddHostedService<Reaper>()
        .AddHostedService<BacklogGauges>()
        .AddAccess(options)
        .AddApi()
        .AddRecurringJobs()
        .AddDashboard();

    public static void UseScheduler(this WebApplication app)
    {
        app.UsePathPrefix();
        app.UseProblemDetails();
        app.UseAccess();
        app.MapApi();
        app.MapHangfire();
        app.MapDashboard();
    }

    /// <summary>
    /// Migrates the database, and makes the first cookie key under the same lock so that all replicas have the same one.
    /// </summary>
    public static Task PrepareDatabaseAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var database = services.GetRequiredService<Database>();
        return database is not PostgresDatabase postgres ? database.MigrateAsync(cancellation) : postgres.MigrateAsync(connection =>
        {
            HangfireSetup.InstallSchema(connection);
            services.GetRequiredService<IDataProtectionProvider>().CreateProtector(nameof(SchedulerSetup)).Protect([]);
        }, cancellation);
    }
}
