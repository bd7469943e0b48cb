using Coppice.Contracts.Messages;
using Coppice.Testing.Servers;
using Npgsql;

namespace Coppice.Deploy.Tests;

/// <summary>One PostgreSQL and one RabbitMQ, which the tests of this collection take turns at.</summary>
public sealed class Servers : IAsyncLifetime
{
    internal PostgresServer Postgres { get; } = new();

    internal RabbitServer Rabbit { get; } = new();

    /// <summary>The database that was last reset.</summary>
    internal NpgsqlConnectionStringBuilder Database { get; private set; } = [];

    /// <summary>The settings that lead a process to that database and to the broker.</summary>
    internal Dictionary<string, string?> Connections => new()
    {
        ["ConnectionStrings__Postgres"] = Database.ConnectionString,
        ["ConnectionStrings__RabbitMq"] = $"{Rabbit.Uri}",
    };

    public async ValueTask InitializeAsync() => await Task.WhenAll(Postgres.StartAsync(), Rabbit.StartAsync());

    public async ValueTask DisposeAsync()
    {
        await Rabbit.DisposeAsync();
        await Postgres.DisposeAsync();
    }

    /// <summary>Leaves an empty database of this name, and no queues.</summary>
    internal async Task ResetAsync(string database)
    {
        await using var connection = await Rabbit.ConnectAsync();
        await using var channel = await connection.CreateChannelAsync();
        foreach (string queue in (string[])[RunTasks.Queue, RunTasks.ExpressQueue, RunTasks.UpgradeQueue(Protocol.Current)])
            await channel.QueueDeleteAsync(queue, ifUnused: false, ifEmpty: false);
        string other = await Postgres.CreateDatabaseAsync();
        await PostgresServer.RunAsync(other, $"DROP DATABASE IF EXISTS \"{database}\" WITH (FORCE)");
        await PostgresServer.RunAsync(other, $"CREATE DATABASE \"{database}\"");
        Database = new(other) { Database = database };
    }
}

[CollectionDefinition]
public sealed class OnServers : ICollectionFixture<Servers>;
