using Coppice.Cli.Servers;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace Coppice.ClusterBenchmarks;

public sealed record NoOp(int Number);

/// <summary>Durable, confirmed messages through a quorum queue to a consumer that does nothing, with 256 in flight each way.</summary>
internal static class BareMassTransit
{
    private const string Queue = "no-op";
    private const int InFlight = 256;

    /// <summary>Messages a second, from the first send to the last delivery.</summary>
    public static async Task<double> RateAsync(Uri broker, int messages)
    {
        var (left, done) = (messages, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        await using var services = new ServiceCollection().AddMassTransit(setup =>
        {
            setup.DisableUsageTelemetry();
            setup.UsingRabbitMq((_, rabbit) =>
            {
                rabbit.UseBroker(broker);
                rabbit.ReceiveEndpoint(Queue, endpoint =>
                {
                    endpoint.SetQuorumQueue();
                    endpoint.PrefetchCount = InFlight;
                    endpoint.Handler<NoOp>(_ =>
                    {
                        if (Interlocked.Decrement(ref left) == 0)
                            done.SetResult();
                        return Task.CompletedTask;
                    });
                });
            });
        }).BuildServiceProvider();
        var bus = services.GetRequiredService<IBusControl>();
        await bus.StartAsync();
        var queue = await bus.GetSendEndpoint(new Uri($"exchange:{Queue}"));

        double seconds = await Report.SecondsAsync(async () =>
        {
            await Parallel.ForAsync(0, messages, new ParallelOptions { MaxDegreeOfParallelism = InFlight },
                async (number, cancellation) => await queue.Send(new NoOp(number), cancellation));
            await done.Task.WaitAsync(Wait.Limit);
        });
        await bus.StopAsync();
        return messages / seconds;
    }
}
