using System.Diagnostics;
using Coppice.Contracts.Messages;
using Coppice.Persistence;
using Coppice.Persistence.Tasks;
using Coppice.Persistence.Tracing;
using MassTransit;

namespace Coppice.Scheduler.Dispatch;

/// <summary>Publishes a message and waits for the broker to confirm it. If that fails, its tasks go back to the outbox.</summary>
internal sealed class MessageSender(Outbox outbox, IBus bus)
{
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Shutdown does not cut a send short, as its tasks would then wait out a lease.</summary>
    public async Task SendAsync(TaskMessage message, Dictionary<long, BatchTrace> traces)
    {
        var spans = message.Tasks.Select(task => (task.Lease, Span: StartSpan(task, traces[Ids.BatchOf(task.Lease.Job)]))).ToList();
        var body = new RunTasks(
            message.Tasks[0].Protocol,
            spans.ConvertAll(sent => new TaskTicket(sent.Lease.Job, sent.Lease.Task, sent.Lease.Attempt, sent.Span.Id!)),
            message.Tasks.Max(task => task.Memory), message.Exclusive);
        using var timeout = new CancellationTokenSource(SendTimeout);
        try
        {
            var endpoint = await bus.GetSendEndpoint(new Uri($"exchange:{QueueOf(message)}")).WaitAsync(timeout.Token);
            await endpoint.Send(body, timeout.Token).WaitAsync(timeout.Token);
        }
        catch
        {
            spans.ForEach(sent => sent.Span.SetStatus(ActivityStatusCode.Error));
            await outbox.ReturnAsync(spans.Select(sent => sent.Lease), CancellationToken.None);
            throw;
        }
        finally
        {
            spans.ForEach(sent => sent.Span.Dispose());
        }
    }

    private static string QueueOf(TaskMessage message) => message switch
    {
        { OnlyFor: { } protocol } => RunTasks.UpgradeQueue(protocol),
        { Kind: MessageKind.Express } => RunTasks.ExpressQueue,
        _ => RunTasks.Queue,
    };

    private static Activity StartSpan(ReadyTask task, BatchTrace trace)
    {
        var (job, number, attempt) = task.Lease;
        bool isRoot = task.ParentSpan is null && !trace.IsShared;
        var span = Spans.Start(
            Spans.Dispatch, ActivityKind.Producer, trace.ParentOf(job, task.ParentSpan), isRoot ? trace.Submission : null);
        Activity.Current = null;
        return span.SetTask(job, number, attempt);
    }
}
