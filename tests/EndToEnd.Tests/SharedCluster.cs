using Coppice.EndToEnd.Tests;
using Coppice.Testing.Servers;

[assembly: AssemblyFixture(typeof(SharedCluster))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace Coppice.EndToEnd.Tests;

/// <summary>Two schedulers and two workers on real servers. The tests take turns with it, and each leaves it whole.</summary>
public sealed class SharedCluster : IAsyncLifetime
{
    internal const string Key = "end-to-end-test-key";

    public SharedCluster() => Cluster = new Cluster(
        ("Coppice__ApiKeys__0", Key), ("Coppice__LeaseSeconds", "4"), ("Coppice__WorkerSlots", "2"),
        ("OTEL_EXPORTER_OTLP_ENDPOINT", Collector.Url), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
        ("OTEL_BSP_SCHEDULE_DELAY", "200"), ("OTEL_BLRP_SCHEDULE_DELAY", "200"), ("OTEL_METRIC_EXPORT_INTERVAL", "3000"))
    {
        Pair = new PostgresPair(),
    };

    internal Collector Collector { get; } = new();

    internal Cluster Cluster { get; }

    public async ValueTask InitializeAsync()
    {
        await Collector.StartAsync();
        await Cluster.StartAsync(workers: 2, schedulers: 2);
    }

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        await Collector.DisposeAsync();
    }
}
