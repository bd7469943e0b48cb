using System.Text.Json;
using Coppice.Contracts.Messages;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;
using Coppice.Worker;
using Coppice.Worker.Lifecycle;
using Coppice.Worker.Running;
using Microsoft.Extensions.DependencyInjection;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Coppice.ClusterBenchmarks;

/// <summary>
/// A worker that waits where a real one solves. It consumes the real queue on a channel of its own, and it claims, beats, looks for
/// cancels and finishes through the real worker's classes.
/// </summary>
internal sealed class SimulatedWorker(IServiceProvider store, TimeSpan meanTask)
{
    public const int Slots = 4;

    private static readonly StoredResult Result = new(new ResultSummary("unsolved", 0, 0, 0, 0, 0, ResultSummary.CountObjective), new byte[1_000]);

    private readonly WorkerOptions options = new() { WorkerSlots = Slots };
    private readonly AdmissionControl admission = new(Slots, long.MaxValue);
    private readonly ActiveLeases active = new();
    private int solving;

    /// <summary>The slots that are past their claim and not yet at their finish.</summary>
    public int Solving => solving;

    public async Task StartAsync(IConnection broker, CancellationToken stopping)
    {
        var channel = await broker.CreateChannelAsync(cancellationToken: stopping);
        await channel.QueueDeclareAsync(RunTasks.Queue, durable: true, exclusive: false, autoDelete: false,
            new Dictionary<string, object?> { ["x-queue-type"] = "quorum" }, cancellationToken: stopping);
        await channel.ExchangeDeclareAsync(RunTasks.Queue, ExchangeType.Fanout, durable: true, cancellationToken: stopping);
        await channel.QueueBindAsync(RunTasks.Queue, RunTasks.Queue, "", cancellationToken: stopping);
        await channel.BasicQosAsync(0, Slots, global: false, stopping);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (sender, delivery) =>
        {
            var message = JsonElement.Parse(delivery.Body.Span).GetProperty("message").Deserialize<RunTasks>(JsonSerializerOptions.Web)!;
            _ = HandleAsync(message, channel, delivery.DeliveryTag, stopping);
            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(RunTasks.Queue, autoAck: false, consumer, stopping);
        _ = ActivatorUtilities.CreateInstance<Heartbeat>(store, active, admission, options).RunAsync(stopping);
    }

    private async Task HandleAsync(RunTasks message, IChannel channel, ulong delivery, CancellationToken stopping)
    {
        using (await admission.EnterAsync(message.Memory, AdmissionMode.Slot, stopping))
        {
            var tickets = message.Tasks.Select(ticket => (new Lease(ticket.Job, ticket.Task, ticket.Attempt), ticket.TraceParent[36..52])).ToList();
            var leases = store.GetRequiredService<Leases>();
            foreach (var task in await DatabaseRetry.RunAsync(token => leases.ClaimAsync(options.Id, tickets, token), stopping))
                await RunAsync(task, stopping);
        }
        await channel.BasicAckAsync(delivery, multiple: false, stopping);
    }

    private async Task RunAsync(ClaimedTask task, CancellationToken stopping)
    {
        active.Add(task.Lease);
        await DatabaseRetry.RunAsync(store.GetRequiredService<StepInputs>().FairWidthAsync, stopping);
        var started = DateTimeOffset.UtcNow;
        Interlocked.Increment(ref solving);
        await Task.Delay(meanTask * (0.5 + Random.Shared.NextDouble()), stopping);
        Interlocked.Decrement(ref solving);
        var solved = new Completion.Solved(task, new RunSpan(ActivitySpanId.CreateRandom().ToHexString(), started, DateTimeOffset.UtcNow), Result);
        await DatabaseRetry.RunAsync(token => store.GetRequiredService<CompletionRecorder>().FinishAsync([solved], token), stopping);
        active.Remove(task.Lease);
    }
}
