using System.Diagnostics;
using System.Diagnostics.Metrics;
using Coppice.Persistence;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;
using Coppice.Persistence.Workers;

namespace Coppice.Scheduler.Dispatch;

/// <summary>
/// The whole cluster's backlog and workers, read when metrics are collected. While the database is down they are absent.
/// </summary>
internal sealed class BacklogGauges(Database database, WorkerRegistry workers, IMeterFactory meters) : IHostedService
{
    /// <summary>One collection reads all the gauges within this, and so asks the database once.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReadTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock reading = new();
    private (Backlog Backlog, int Workers)? latest;
    private long readAt;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var meter = meters.Create(Metrics.Meter.Name);
        meter.CreateObservableGauge("coppice.backlog.tasks", () => Read() is { Backlog: var backlog }
            ? [new(backlog.Queued, new TagList { { "state", "queued" } }), new(backlog.Running, new TagList { { "state", "running" } })]
            : Array.Empty<Measurement<long>>(), description: "Tasks that want a worker or have one.");
        meter.CreateObservableGauge(
            "coppice.backlog.age", () => One(Read()?.Backlog.AgeSeconds), "s", "How long the oldest queued task has waited.");
        meter.CreateObservableGauge("coppice.workers", () => One(Read()?.Workers), description: "Live workers.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static Measurement<long>[] One(long? value) => value is { } known ? [new(known)] : [];

    private (Backlog Backlog, int Workers)? Read()
    {
        lock (reading)
        {
            if (readAt == 0 || Stopwatch.GetElapsedTime(readAt) > Freshness)
                (latest, readAt) = (ReadAsync().GetAwaiter().GetResult(), Stopwatch.GetTimestamp());
            return latest;
        }
    }

    private async Task<(Backlog, int)?> ReadAsync()
    {
        using var timeout = new CancellationTokenSource(ReadTimeout);
        try
        {
            return (await Backlog.ReadAsync(database, timeout.Token), (await workers.ListAsync(timeout.Token))
                .Count(worker => worker.Alive));
        }
        catch (Exception error) when (error is OperationCanceledException || Database.IsUnavailable(error))
        {
            return null;
        }
    }
}
