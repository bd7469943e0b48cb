using Coppice.Testing.Processes;
using Microsoft.Data.Sqlite;

namespace Coppice.Dashboard.Tests.Browser;

/// <summary>A running Coppice for a browser to visit.</summary>
public abstract class Site : IAsyncLifetime
{
    internal abstract CoppiceProcess Scheduler { get; }

    internal ApiClient Api => Scheduler.Api;

    /// <summary>Where a browser finds it.</summary>
    internal virtual Uri Home => Scheduler.Url;

    public abstract ValueTask InitializeAsync();

    public abstract ValueTask DisposeAsync();

    /// <summary>Makes sure that jobs will run.</summary>
    internal virtual void StartWork()
    {
    }

    internal abstract Task SqlAsync(string sql);
}

/// <summary><c>coppice serve</c> as it comes: SQLite, and no key.</summary>
public class Laptop : Site
{
    private readonly (string Name, string? Value)[] settings;
    private CoppiceProcess process = null!;

    public Laptop()
        : this(("Coppice__MaxBodyMegabytes", "1"))
    {
    }

    private protected Laptop(params (string Name, string? Value)[] settings) => this.settings = settings;

    internal override CoppiceProcess Scheduler => process;

    private Scratch Folder { get; } = new();

    public override async ValueTask InitializeAsync() => process = await CoppiceProcess.ServeAsync(Folder.Path, settings);

    public override async ValueTask DisposeAsync()
    {
        await process.DisposeAsync();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    internal override async Task SqlAsync(string sql)
    {
        await using var connection = new SqliteConnection($"Data Source={Folder["coppice.db"]};Pooling=false");
        await connection.OpenAsync();
        await using var command = new SqliteCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}

/// <summary>Two schedulers on PostgreSQL and RabbitMQ, with keys and a base map. The browser answers for the tiles itself.</summary>
public sealed class Replicas : Site
{
    public const string Key = "a-key-that-writes", ReadOnlyKey = "a-key-that-reads";

    public Replicas() => Cluster = new(
        ("Coppice__ApiKeys__0", Key), ("Coppice__ReadOnlyKeys__0", ReadOnlyKey),
        ("Coppice__TileUrl", Tiles + "{z}/{x}/{y}.png"), ("Coppice__TileAttribution", "Tiles by <b>nobody</b>"));

    internal string Tiles { get; } = $"http://127.0.0.1:{Ports.Free()}/tiles/";

    internal Cluster Cluster { get; }

    internal override CoppiceProcess Scheduler => Cluster.Schedulers[0];

    public override async ValueTask InitializeAsync() => await Cluster.StartAsync(workers: 0, schedulers: 2);

    public override ValueTask DisposeAsync() => Cluster.DisposeAsync();

    internal override void StartWork()
    {
        if (Cluster.Workers.Count == 0)
            Cluster.AddWorker();
    }

    internal override Task SqlAsync(string sql) => Cluster.SqlAsync(sql);
}

[CollectionDefinition(nameof(Laptop))]
public sealed class LaptopUsers : ICollectionFixture<Laptop>;

[CollectionDefinition(nameof(Replicas))]
public sealed class ReplicaUsers : ICollectionFixture<Replicas>;
