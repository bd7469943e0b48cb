using Coppice.Testing.Servers;
using Npgsql;

namespace Coppice.Testing.Faults;

/// <summary>One process's ways to the two database hosts and to the broker, each of which can be cut.</summary>
internal sealed class Network(PostgresPair postgres, Uri broker) : IDisposable
{
    /// <summary>In the order of <see cref="PostgresPair.Ports"/>.</summary>
    public List<LoopbackProxy> Databases { get; } = [.. postgres.Ports.Select(port => new LoopbackProxy(port))];

    public LoopbackProxy Broker { get; } = new(broker.Port);

    /// <summary>The settings with both connection strings led through here. That of the database lists both hosts.</summary>
    public Dictionary<string, string?> Route(Dictionary<string, string?> settings) => new(settings)
    {
        ["ConnectionStrings__Postgres"] = new NpgsqlConnectionStringBuilder(settings["ConnectionStrings__Postgres"])
        {
            Host = string.Join(',', Databases.Select(host => $"127.0.0.1:{host.Port}")),
        }.ConnectionString,
        ["ConnectionStrings__RabbitMq"] = new UriBuilder(broker) { Port = Broker.Port }.ToString(),
    };

    public void Dispose()
    {
        Databases.ForEach(host => host.Dispose());
        Broker.Dispose();
    }
}
