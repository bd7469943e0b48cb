using System.Diagnostics;
using Coppice.Contracts.Messages;
using Coppice.Testing.Processes;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Coppice.Testing.Faults;

/// <summary>Faults of RabbitMQ and of the way to it. Each returns whether it hit work.</summary>
internal sealed class BrokerFaults(Target target)
{
    private Cluster Cluster => target.Cluster;

    public async Task<bool> KillRabbitAsync()
    {
        if (await target.BusyWorkerAsync() is null)
            return false;
        await Cluster.Rabbit.KillAsync();
        await target.Load.SubmitAsync();
        await Cluster.Rabbit.StartAsync();
        return true;
    }

    public async Task<bool> CutAsync(CoppiceProcess process)
    {
        var broker = Cluster.Networks[process].Broker;
        broker.Cut();
        await target.ProgressAsync();
        broker.Heal();
        return true;
    }

    public async Task<bool> PurgeAsync()
    {
        await using var connection = await Cluster.Rabbit.ConnectAsync();
        await using var channel = await connection.CreateChannelAsync();
        string batch = await target.Load.SubmitAsync();
        long started = Stopwatch.GetTimestamp();
        while (await channel.QueuePurgeAsync(RunTasks.Queue) == 0)
        {
            if ((await Cluster.Api.BatchAsync(batch)).Queued == 0 || Stopwatch.GetElapsedTime(started) > Wait.Limit)
                return false;
        }
        return true;
    }

    /// <summary>A queue of ours gets a copy of each message, which we put into the real queue, named as its exchange is.</summary>
    public async Task<bool> DeliverTwiceAsync()
    {
        await using var connection = await Cluster.Rabbit.ConnectAsync();
        await using var channel = await connection.CreateChannelAsync();
        string tap = (await channel.QueueDeclareAsync()).QueueName;
        await channel.QueueBindAsync(tap, RunTasks.Queue, "");
        await channel.QueueBindAsync(tap, RunTasks.ExpressQueue, "");
        int copies = 0;
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, message) =>
        {
            await channel.BasicPublishAsync(
                "", message.Exchange, mandatory: true, new BasicProperties(message.BasicProperties), message.Body);
            copies++;
        };
        await channel.BasicConsumeAsync(tap, autoAck: true, consumer);
        await Cluster.Api.BatchEndAsync(await target.Load.SubmitAsync());
        await connection.CloseAsync();
        return copies > 0;
    }
}
