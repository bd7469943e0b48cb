using Coppice.Contracts.Messages;
using Coppice.Worker.Hosting;
using MassTransit;

namespace Coppice.Cli.Servers;

/// <summary>MassTransit, on RabbitMQ quorum queues or in memory.</summary>
internal static class Messaging
{
    private const ushort HeartbeatSeconds = 15;

    /// <param name="broker">Null for in memory.</param>
    /// <param name="works">Whether this process consumes. Its worker then starts the bus, once the database is ready.</param>
    public static IServiceCollection AddBus(this IServiceCollection services, Uri? broker, bool works)
    {
        string[] queues = works ? [RunTasks.Queue, RunTasks.ExpressQueue, RunTasks.UpgradeQueue(Protocol.Current)] : [];
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.ConfigureHealthCheckOptions(health => health.Tags.Add(works && broker is not null ? Telemetry.ReadyTag : "bus"));
            if (broker is null)
            {
                bus.UsingInMemory((context, memory) =>
                {
                    foreach (string queue in queues)
                        memory.ReceiveEndpoint(queue, endpoint => endpoint.ConsumeTasks(context, queue == RunTasks.ExpressQueue));
                });
                return;
            }
            bus.UsingRabbitMq((context, rabbit) =>
            {
                rabbit.UseBroker(broker);
                foreach (string queue in queues)
                {
                    rabbit.ReceiveEndpoint(queue, endpoint =>
                    {
                        endpoint.SetQuorumQueue();
                        endpoint.ConsumeTasks(context, queue == RunTasks.ExpressQueue);
                    });
                }
            });
        });
        return works ? services.RemoveMassTransitHostedService() : services;
    }

    /// <summary>The address goes in without its credentials, since MassTransit logs it.</summary>
    public static void UseBroker(this IRabbitMqBusFactoryConfigurator rabbit, Uri broker)
    {
        bool secure = broker.Scheme == "amqps";
        string virtualHost = Uri.UnescapeDataString(broker.AbsolutePath.TrimStart('/'));
        int port = broker.Port > 0 ? broker.Port : secure ? 5671 : 5672;
        rabbit.Host(broker.IdnHost, (ushort)port, virtualHost.Length > 0 ? virtualHost : "/", host =>
        {
            if (broker.UserInfo.Split(':', 2) is [{ Length: > 0 } user, .. var password])
            {
                host.Username(Uri.UnescapeDataString(user));
                host.Password(Uri.UnescapeDataString(string.Concat(password)));
            }
            host.Heartbeat(HeartbeatSeconds);
            host.PublisherConfirmation = true;
            if (secure)
                host.UseSsl(BrokerTls.For(broker));
        });
    }
}
