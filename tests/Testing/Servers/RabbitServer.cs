using Coppice.Testing.Processes;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Coppice.Testing.Servers;

/// <summary>A real RabbitMQ of our own on loopback. It serves one cluster at a time.</summary>
internal sealed class RabbitServer : IAsyncDisposable
{
    public const string User = "coppice";

    private readonly int port = Ports.Free();
    private readonly IServerProcess process;

    public RabbitServer() => process = DockerServer.IsSetUp ? DockerServer.Rabbit(port, Password) : new PrivateRabbit(port, Password);

    /// <param name="configuration">More lines for rabbitmq.conf. They may name files, so this one never runs in a container.</param>
    public RabbitServer(string configuration) => process = new PrivateRabbit(port, Password, configuration);

    public string Password { get; } = Guid.NewGuid().ToString("N");

    public Uri Uri => new($"amqp://{User}:{Password}@127.0.0.1:{port}/");

    /// <summary>Starts it, or starts it again after a kill.</summary>
    public Task StartAsync() => process.StartAsync(async () =>
    {
        try
        {
            await using var connection = await ConnectAsync();
            await connection.CloseAsync();
            return true;
        }
        catch (BrokerUnreachableException)
        {
            return false;
        }
    });

    public Task KillAsync() => process.KillAsync();

    public Task<IConnection> ConnectAsync() =>
        new ConnectionFactory { Uri = Uri, VirtualHost = "/", AutomaticRecoveryEnabled = false }.CreateConnectionAsync();

    public ValueTask DisposeAsync() => process.DisposeAsync();
}
