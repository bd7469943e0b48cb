using Coppice.Testing.Faults;
using Coppice.Testing.Processes;
using Coppice.Testing.Servers;
using Npgsql;

namespace Coppice.Testing;

/// <summary>Real PostgreSQL and RabbitMQ, and real schedulers and workers on them. Disposal ends them all.</summary>
/// <param name="settings">Environment variables for every scheduler and worker.</param>
internal sealed class Cluster(params (string Name, string? Value)[] settings) : IAsyncDisposable
{
    /// <summary>Give one for a cluster that faults can strike. Each process then reaches the servers through a <see cref="Network"/>.</summary>
    public PostgresPair? Pair { get; init; }

    public Dictionary<CoppiceProcess, Network> Networks { get; } = [];

    public PostgresServer Postgres => field ??= Pair is null ? new() : new(Pair);

    public RabbitServer Rabbit { get; } = new();

    /// <summary>What a process is started with, the two connection strings included.</summary>
    public Dictionary<string, string?> Settings { get; } = settings.ToDictionary();

    public List<CoppiceProcess> Schedulers { get; } = [];

    public List<CoppiceProcess> Workers { get; } = [];

    /// <summary>Given each line that a process writes, with the process's name.</summary>
    public Action<string, string>? Echo { get; init; }

    /// <summary>For the primary, whichever that is now.</summary>
    public string ConnectionString =>
        new NpgsqlConnectionStringBuilder(Settings["ConnectionStrings__Postgres"]) { Port = Postgres.Port }.ConnectionString;

    /// <summary>The first scheduler's.</summary>
    public ApiClient Api => Schedulers[0].Api;

    public IEnumerable<CoppiceProcess> Processes => Schedulers.Concat(Workers);

    /// <summary>Starts the two servers and this many processes, and waits until all are ready.</summary>
    public async Task StartAsync(int workers, int schedulers = 1)
    {
        var broker = Rabbit.StartAsync();
        await Postgres.StartAsync();
        Settings["ConnectionStrings__Postgres"] = await Postgres.CreateDatabaseAsync();
        Settings["ConnectionStrings__RabbitMq"] = Rabbit.Uri.ToString();
        for (int index = 0; index < schedulers; index++)
            AddScheduler();
        await broker;
        for (int index = 0; index < workers; index++)
            AddWorker();
        await ReadyAsync();
    }

    public CoppiceProcess AddScheduler(int? port = null) => Add(Schedulers, "scheduler", port);

    public CoppiceProcess AddWorker() => Add(Workers, "worker", null);

    public Task ReadyAsync() => Task.WhenAll(Processes.Select(process => process.ReadyAsync()));

    /// <summary>The process behind a worker's id, which holds its process id.</summary>
    public CoppiceProcess? FindWorker(string? id) => Workers.Find(worker => id?.Split('-')[^2] == $"{worker.Child.Id}");

    public Task<object?> SqlAsync(string sql) => PostgresServer.RunAsync(ConnectionString, sql);

    public async ValueTask DisposeAsync()
    {
        foreach (var process in Processes)
            await process.DisposeAsync();
        foreach (var network in Networks.Values)
            network.Dispose();
        await Rabbit.DisposeAsync();
        await Postgres.DisposeAsync();
    }

    private CoppiceProcess Add(List<CoppiceProcess> processes, string command, int? port)
    {
        string name = $"{command} {processes.Count + 1}";
        var network = Pair is null ? null : new Network(Pair, Rabbit.Uri);
        processes.Add(new CoppiceProcess(command, network?.Route(Settings) ?? Settings, port, Echo is null ? null : line => Echo(name, line)));
        if (network is not null)
            Networks[processes[^1]] = network;
        return processes[^1];
    }
}
