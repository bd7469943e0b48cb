using Coppice.Persistence.Views;
using Coppice.Scheduler.Dashboard.Charts;
using Coppice.Scheduler.Dashboard.Forms;
using Coppice.Scheduler.Instances;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc.ApplicationParts;
using Microsoft.Extensions.Configuration;

namespace Coppice.Scheduler.Dashboard;

/// <summary>
/// The dashboard. Every page is drawn whole from the database and keeps up to date by asking for itself again,
/// so any scheduler can answer any request.
/// </summary>
internal static class DashboardSetup
{
    public static IServiceCollection AddDashboard(this IServiceCollection services)
    {
        // Naming the one assembly spares a search of the others, and works whichever program is the host.
        var parts = new ApplicationPartManager { ApplicationParts = { new CompiledRazorAssemblyPart(typeof(DashboardSetup).Assembly) } };
        services.AddSingleton(parts).AddRazorPages(pages => pages.RootDirectory = "/Dashboard/Pages")
            .AddMvcOptions(mvc => mvc.Filters.Add<PageFilter>());
        return services
            .Configure<FormOptions>(form => form.MemoryBufferThreshold = Uploads.MemoryBytes)
            .AddResponseCompression(compression => compression.EnableForHttps = true)
            .AddSingleton(provider => BaseMap.From(provider.GetRequiredService<IConfiguration>()))
            .AddSingleton<Assets>()
            .AddSingleton<Drawings>()
            .AddSingleton<FormSubmissions>()
            .AddSingleton<History>()
            .AddSingleton<SweepResults>()
            .AddSingleton<SweepCharts>();
    }

    /// <exception cref="Persistence.SetupException">The tile URL is malformed.</exception>
    public static void MapDashboard(this WebApplication app)
    {
        app.Services.GetRequiredService<BaseMap>();
        // Pages hold antiforgery tokens beside users' text, so they are not compressed.
        app.UseWhen(
            context => context.Request.Path.StartsWithSegments(Assets.Root) || context.Request.Path.StartsWithSegments(Drawings.Root),
            branch => branch.UseResponseCompression());
        Assets.Map(app.MapGroup(Assets.Root).AllowAnonymous().ExcludeFromDescription());
        Drawings.Map(app.MapGroup(Drawings.Root).ExcludeFromDescription());
        app.MapRazorPages();
    }
}
