using System.Collections.Concurrent;
using System.Diagnostics;
using Coppice.Contracts.Messages;
using Coppice.Persistence;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;
using Coppice.Solvers;

namespace Coppice.Worker.Running;

/// <summary>
/// Handles one message: waits for a slot, claims its tasks together, runs them in turn, and stores their outcomes together.
/// </summary>
internal sealed partial class MessageHandler(
    AdmissionControl admission, ActiveLeases active, TaskRunner runner, Leases leases, StepInputs inputs,
    CompletionRecorder completions, FailureRecorder failureRecorder, Outbox outbox,
    InstanceCache<Instance> cache, WorkerOptions options, ILogger<MessageHandler> logger)
{
    /// <summary>Small jobs that are not begun by then were misjudged, and go back to be spread over other slots.</summary>
    private static readonly TimeSpan Budget = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a stopping worker waits for the database to take its tasks back.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    /// <param name="stopping">Hands back at once whatever has not ended.</param>
    public async Task RunAsync(RunTasks message, bool express, CancellationToken stopping)
    {
        if (message.Version != RunTasks.CurrentVersion)
        {
            LogUnknownVersion(message.Version);
            return;
        }
        using var giveUp = new CancellationTokenSource();
        await using var grace = stopping.Register(() => giveUp.CancelAfter(Grace));
        var parents = message.Tasks.ToDictionary(
            ticket => new Lease(ticket.Job, ticket.Task, ticket.Attempt), ticket => ActivityContext.Parse(ticket.TraceParent, null));
        IDisposable permit;
        try
        {
            stopping.ThrowIfCancellationRequested();
            permit = await admission.EnterAsync(
                message.Memory, express ? AdmissionMode.Express : message.Exclusive ? AdmissionMode.Exclusive : AdmissionMode.Slot, stopping);
        }
        catch (OperationCanceledException)
        {
            await outbox.ReturnAsync(parents.Keys, giveUp.Token);
            return;
        }
        using (permit)
        {
            var tickets = parents.Select(ticket => (ticket.Key, ticket.Value.SpanId.ToHexString())).ToList();
            var claimed = await DatabaseRetry.RunAsync(token => leases.ClaimAsync(options.Id, tickets, token), giveUp.Token);
            if (claimed.Count > 0)
                await WorkAsync(claimed, parents, stopping, giveUp.Token);
        }
    }

    private async Task WorkAsync(
        List<ClaimedTask> claimed, Dictionary<Lease, ActivityContext> parents, CancellationToken stopping, CancellationToken giveUp)
    {
        var stops = claimed.ToDictionary(task => task.Lease, task => active.Add(task.Lease));
        var outcomes = new Outcomes();
        try
        {
            try
            {
                var tasks = await DatabaseRetry.RunAsync(token => LoadAsync(claimed, parents, stops, token), stopping);
                // On a thread of its own, so that steps cannot starve the heartbeat; and one that is slow to stop is not waited for.
                await Task.Factory.StartNew(
                    () => RunInTurn(tasks, outcomes), stopping, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                    .WaitAsync(stopping);
            }
            catch (OperationCanceledException) when (stopping.IsCancellationRequested)
            {
                claimed.ForEach(task => active.Stop(task.Lease));
            }
            await StoreAsync(claimed, outcomes, giveUp);
        }
        catch (Exception error) when (!giveUp.IsCancellationRequested)
        {
            // Which task is at fault is unknown. After a few such failures each runs alone, and the others then succeed.
            LogFailed(error, Ids.Job(claimed[0].Lease.Job), claimed.Count - 1, parents[claimed[0].Lease].TraceId);
            var failures = claimed.ConvertAll(task => new FailedAttempt(task.Lease, FailureKind.Transient, TaskRunner.Describe(error)));
            await DatabaseRetry.RunAsync(token => failureRecorder.RecordAsync(failures, token), giveUp);
        }
        finally
        {
            claimed.ForEach(task => active.Remove(task.Lease));
        }
    }

    private async Task<List<LoadedTask>> LoadAsync(
        List<ClaimedTask> claimed, Dictionary<Lease, ActivityContext> parents,
        Dictionary<Lease, CancellationToken> stops, CancellationToken cancellation)
    {
        var instances = await cache.GetAsync(claimed.Select(task => task.Instance), cancellation);
        List<LoadedTask> tasks = [];
        foreach (var task in claimed)
        {
            var (shared, outputs) = await inputs.RoundStateAsync(task, cancellation);
            int width = task.IsSmallJob || task.IsBranch ? 1 : await inputs.FairWidthAsync(cancellation);
            tasks.Add(new LoadedTask(
                task, parents[task.Lease], instances.GetValueOrDefault(task.Instance), shared, outputs, width, stops[task.Lease]));
        }
        return tasks;
    }

    private void RunInTurn(List<LoadedTask> tasks, Outcomes outcomes)
    {
        long started = Stopwatch.GetTimestamp();
        foreach (var (index, task) in tasks.Index())
        {
            if (index > 0 && Stopwatch.GetElapsedTime(started) is var spent && spent > Budget)
            {
                int micros = (int)Math.Min(int.MaxValue, spent.TotalMicroseconds / index);
                tasks[index..].ForEach(
                    rest => outcomes.Failures.Enqueue(new FailedAttempt(rest.Claim.Lease, FailureKind.HandedBack) { Micros = micros }));
                return;
            }
            var (completion, failure) = task.Stop.IsCancellationRequested ? default : runner.Run(task);
            if (completion is not null)
                outcomes.Completions.Enqueue(completion);
            else if (failure is not null)
                outcomes.Failures.Enqueue(failure);
        }
    }

    /// <summary>
    /// A task with no outcome was stopped. It is handed back, which changes nothing if it was cancelled or taken away.
    /// </summary>
    private async Task StoreAsync(List<ClaimedTask> claimed, Outcomes outcomes, CancellationToken cancellation)
    {
        Completion[] done = [.. outcomes.Completions];
        FailedAttempt[] undone = [.. outcomes.Failures];
        var stopped = claimed.Select(task => task.Lease).Except(done.Select(completion => completion.Task.Lease))
            .Except(undone.Select(failure => failure.Lease));
        undone = [.. undone,
            .. stopped.Select(lease => new FailedAttempt(lease, FailureKind.HandedBack, "The worker shut down, and handed the task back."))];
        await DatabaseRetry.RunAsync(token => completions.FinishAsync(done, token), cancellation);
        await DatabaseRetry.RunAsync(token => failureRecorder.RecordAsync(undone, token), cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "A message has version {Version}, which this worker cannot read. Its tasks will be sent again")]
    private partial void LogUnknownVersion(int version);

    [LoggerMessage(LogLevel.Error, "Job {Job} and {Others} others could not be loaded or stored; trace {TraceId}")]
    private partial void LogFailed(Exception error, string job, int others, ActivityTraceId traceId);

    private sealed class Outcomes
    {
        public ConcurrentQueue<Completion> Completions { get; } = [];

        public ConcurrentQueue<FailedAttempt> Failures { get; } = [];
    }
}
