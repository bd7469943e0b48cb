using Coppice.Persistence;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tracing;
using Coppice.Worker.Lifecycle;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Coppice.Cli.Servers;

/// <summary>Logs, traces, metrics and health checks, wired once for every host.</summary>
internal static class Telemetry
{
    public const string ReadyTag = "readyz";

    /// <summary>Defaults, below all that the operator sets. The errors that are silenced here are reported once elsewhere.</summary>
    private static readonly Dictionary<string, string?> LogDefaults = new()
    {
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:Coppice"] = "Information",
        ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "None",
        ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "None",
        ["Logging:LogLevel:Microsoft.EntityFrameworkCore"] = "Critical",
        ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
        ["Logging:Console:FormatterName"] = "simple",
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
        ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-ddTHH:mm:ss.fffZ ",
    };

    public static void AddTelemetry(this WebApplicationBuilder builder, Role role, string instance)
    {
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = LogDefaults });
        string service = role switch { Role.Worker => Spans.WorkerService, Role.Scheduler => Spans.SchedulerService, _ => "coppice" };
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(service, serviceInstanceId: instance).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(Metrics.Meter.Name).AddPrometheusExporter());
        // Each exporter's options have a name of their own; under one name, the three would share their settings.
        if (new OtlpSignal(builder.Configuration, "METRICS") is { IsExported: true } forMetrics)
            telemetry.WithMetrics(metrics => metrics.AddAspNetCoreInstrumentation().AddOtlpExporter("metrics", forMetrics.Configure));
        if (new OtlpSignal(builder.Configuration, "LOGS") is { IsExported: true } forLogs)
            telemetry.WithLogging(logging => logging.AddOtlpExporter("logs", forLogs.Configure), logs => logs.IncludeFormattedMessage = true);
        if (new OtlpSignal(builder.Configuration, "TRACES") is { IsExported: true } forTraces)
        {
            telemetry.WithTracing(tracing => tracing.AddSource(Spans.Source.Name).AddOtlpExporter("traces", forTraces.Configure)
                .AddAspNetCoreInstrumentation(requests => requests.Filter = context => !HttpMethods.IsGet(context.Request.Method)));
        }

        // A scheduler is ready without the broker, because it still takes submissions.
        var checks = builder.Services.AddHealthChecks();
        if (role == Role.Worker)
            checks.AddCheck<HeartbeatCheck>("heartbeat", tags: [ReadyTag]);
        else
            checks.AddCheck<DatabaseCheck>("database", tags: [ReadyTag], timeout: TimeSpan.FromSeconds(3));
    }

    public static void MapTelemetry(this WebApplication app)
    {
        app.MapHealthChecks("/healthz", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous().DisableRateLimiting();
        app.MapHealthChecks("/readyz", new HealthCheckOptions
        {
            Predicate = check => check.Tags.Contains(ReadyTag),
            ResultStatusCodes = { [HealthStatus.Degraded] = StatusCodes.Status503ServiceUnavailable },
        }).AllowAnonymous().DisableRateLimiting();
        app.MapPrometheusScrapingEndpoint();
    }

    private sealed class DatabaseCheck(Database database) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
            await database.CheckAsync(cancellationToken) is { } outage ? HealthCheckResult.Unhealthy(outage.Describe()) : HealthCheckResult.Healthy();
    }

    private sealed class HeartbeatCheck(Heartbeat heartbeat) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.FromResult(heartbeat.IsBeating ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());
    }
}
