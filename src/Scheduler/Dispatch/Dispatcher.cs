using System.Diagnostics;
using Coppice.Contracts.Messages;
using Coppice.Persistence;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;
using Coppice.Persistence.Tracing;
using MassTransit;

namespace Coppice.Scheduler.Dispatch;

/// <summary>
/// Keeps the window full: at each wake-up it takes the tasks that there is room for, and publishes them with confirms.
/// </summary>
internal sealed partial class Dispatcher(Outbox outbox, IBus bus, DispatchSignal dispatch, StoreOptions options, ILogger<Dispatcher> logger)
    : BackgroundService
{
    /// <summary>It looks this often even with no wake-up, since one may be lost.</summary>
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(5);
    private static readonly Uri Queue = new($"exchange:{RunTasks.Queue}");
    private static readonly Uri ExpressQueue = new($"exchange:{RunTasks.ExpressQueue}");

    private readonly FairQueue fairQueue = new(options.FailuresBeforeIsolation);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        bool failing = false;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                var (messages, traces) = await outbox.TakeAsync(fairQueue.ChooseAsync, stoppingToken);
                await Task.WhenAll(messages.Select(message => SendAsync(message, traces)));
                if (failing)
                    LogResumed();
                failing = false;
                if (messages.Count < FairQueue.MostMessages)
                    await dispatch.WaitAsync(Idle, stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                if (!failing)
                    LogPaused(error is OperationCanceledException ? "The broker does not answer." : error.Message);
                failing = true;
                await Task.Delay(Idle / 2, stoppingToken);
            }
        }
    }

    private static Activity StartSpan(ReadyTask task, BatchTrace trace)
    {
        var (job, number, attempt) = task.Lease;
        bool isRoot = task.ParentSpan is null && !trace.IsShared;
        var span = Spans.Start(
            Spans.Dispatch, ActivityKind.Producer, trace.ParentOf(job, task.ParentSpan), isRoot ? trace.Submission : null);
        Activity.Current = null;
        return span.SetTask(job, number, attempt);
    }

    /// <summary>Shutdown does not cut a send short, as its tasks would then wait out a lease.</summary>
    private async Task SendAsync(TaskMessage message, Dictionary<long, BatchTrace> traces)
    {
        var spans = message.Tasks.Select(task => (task.Lease, Span: StartSpan(task, traces[Ids.BatchOf(task.Lease.Job)]))).ToList();
        var body = new RunTasks(
            RunTasks.CurrentVersion,
            spans.ConvertAll(sent => new TaskTicket(sent.Lease.Job, sent.Lease.Task, sent.Lease.Attempt, sent.Span.Id!)),
            message.Tasks.Max(task => task.Memory), message.Exclusive);
        using var timeout = new CancellationTokenSource(SendTimeout);
        try
        {
            var endpoint = await bus.GetSendEndpoint(message.Kind == MessageKind.Express ? ExpressQueue : Queue).WaitAsync(timeout.Token);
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

    [LoggerMessage(LogLevel.Warning, "Dispatch is paused, and no task is lost: {Reason}")]
    private partial void LogPaused(string reason);

    [LoggerMessage(LogLevel.Information, "Dispatch has resumed")]
    private partial void LogResumed();
}
