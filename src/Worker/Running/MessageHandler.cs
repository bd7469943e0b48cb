using System.Diagnostics;
using Coppice.Contracts.Messages;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;

namespace Coppice.Worker.Running;

/// <summary>Handles one message: waits for a slot, claims its tasks together, and has them run.</summary>
internal sealed partial class MessageHandler(
    AdmissionControl admission, ActiveLeases active, Leases leases, SlotRunner slot, Outbox outbox, DispatchSignal dispatch, WorkerOptions options,
    ILogger<MessageHandler> logger)
{
    /// <summary>How long a stopping worker goes on trying to store what it has.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(7);

    /// <summary>
    /// The broker sends no more messages than there are slots, except over a new channel, which knows nothing of the work from the
    /// old one. A message that finds no slot for this long goes back, since another worker may be idle.
    /// </summary>
    private static readonly TimeSpan LongestWaitForSlot = TimeSpan.FromSeconds(1);

    /// <param name="stopping">Ends the steps, and hands back whatever has no outcome.</param>
    public async Task RunAsync(RunTasks message, bool express, CancellationToken stopping)
    {
        if (message.Version > Protocol.Current)
        {
            LogLaterProtocol(message.Version);
            return;
        }
        using var giveUp = new CancellationTokenSource();
        await using var grace = stopping.Register(() => giveUp.CancelAfter(Grace));
        var parents = message.Tasks.ToDictionary(
            ticket => new Lease(ticket.Job, ticket.Task, ticket.Attempt), ticket => ActivityContext.Parse(ticket.TraceParent, null));
        using var permit = await TryEnterAsync(message, express, stopping);
        if (permit is null)
        {
            await outbox.ReturnAsync(parents.Keys, giveUp.Token);
            dispatch.Signal();
            return;
        }
        var tickets = parents.Select(ticket => (ticket.Key, ticket.Value.SpanId.ToHexString())).ToList();
        var claimed = await DatabaseRetry.RunAsync(token => leases.ClaimAsync(options.Id, tickets, token), giveUp.Token);
        if (claimed.Count == 0)
            return;
        try
        {
            var own = claimed.ConvertAll(claim => new OwnTask(claim, parents[claim.Lease], active.Add(claim.Lease)));
            await slot.RunAsync(own, message.Exclusive, stopping, giveUp.Token);
        }
        finally
        {
            claimed.ForEach(claim => active.Remove(claim.Lease));
        }
    }

    /// <returns>Null if the worker is stopping, or has no slot for the message.</returns>
    private async Task<IDisposable?> TryEnterAsync(RunTasks message, bool express, CancellationToken stopping)
    {
        var mode = express ? AdmissionMode.Express : message.Exclusive ? AdmissionMode.Exclusive : AdmissionMode.Slot;
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        if (!express && !admission.HasFreeSlot)
            waiting.CancelAfter(LongestWaitForSlot);
        try
        {
            stopping.ThrowIfCancellationRequested();
            return await admission.EnterAsync(message.Memory, mode, waiting.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "A message has protocol {Version}, which this worker cannot read. Its tasks will be sent again")]
    private partial void LogLaterProtocol(int version);
}
