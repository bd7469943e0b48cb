using System.Collections.Concurrent;
using System.Diagnostics;
using Coppice.Persistence;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Tasks;

namespace Coppice.Worker.Running;

/// <summary>The work of one slot: loads the claimed tasks of a message, runs them in turn, and stores their outcomes together.</summary>
internal sealed partial class SlotRunner(
    TaskLoader loader, TaskRunner runner, CompletionRecorder completions, FailureRecorder failures, CancelledJobs cancelled,
    ILogger<SlotRunner> logger)
{
    /// <summary>Small jobs that are not begun by then were misjudged, and go back to be spread over other slots.</summary>
    private static readonly TimeSpan Budget = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a stopping worker waits for a branch to return what it has found.</summary>
    private static readonly TimeSpan BranchGrace = TimeSpan.FromSeconds(3);

    /// <param name="stopping">Ends the steps.</param>
    /// <param name="giveUp">Ends the tries to store their outcomes.</param>
    public async Task RunAsync(List<OwnTask> own, bool exclusive, CancellationToken stopping, CancellationToken giveUp)
    {
        var outcomes = new Outcomes();
        await using var shutdown = stopping.Register(() => own.ForEach(task => task.Stop.Stop(StopReason.Shutdown)));
        try
        {
            var tasks = await RunStepsAsync(own, exclusive, outcomes, stopping);
            await StoreAsync(own, tasks, outcomes, giveUp);
        }
        catch (Exception error) when (!giveUp.IsCancellationRequested)
        {
            // Which task is at fault is unknown. After a few such failures each runs alone, and the others then succeed.
            LogFailed(error, Ids.Job(own[0].Claim.Lease.Job), own.Count - 1, own[0].Parent.TraceId);
            var failed = own.ConvertAll(task => Failures.Of(task.Claim.Lease, error));
            await DatabaseRetry.RunAsync(token => failures.RecordAsync(failed, token), giveUp);
        }
    }

    /// <summary>Steps get a thread of their own, so that they cannot starve the heartbeat.</summary>
    private static Task<T> OnOwnThreadAsync<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <returns>The tasks as loaded; none if the worker stopped before that.</returns>
    private async Task<List<LoadedTask>> RunStepsAsync(List<OwnTask> own, bool exclusive, Outcomes outcomes, CancellationToken stopping)
    {
        List<LoadedTask> tasks = [];
        Task steps = Task.CompletedTask;
        try
        {
            tasks = await DatabaseRetry.RunAsync(token => loader.LoadAsync(own, exclusive, token), stopping);
            steps = OnOwnThreadAsync(() => RunInTurn(tasks, outcomes));
            await steps.WaitAsync(stopping);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            if (own[0].Claim.IsBranch)
                await steps.WaitAsync(BranchGrace, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        return tasks;
    }

    private Outcomes RunInTurn(List<LoadedTask> tasks, Outcomes outcomes)
    {
        long started = Stopwatch.GetTimestamp();
        foreach (var (index, task) in tasks.Index())
        {
            if (index > 0 && Stopwatch.GetElapsedTime(started) is var spent && spent > Budget)
            {
                int micros = (int)Math.Min(int.MaxValue, spent.TotalMicroseconds / index);
                tasks[index..].ForEach(
                    rest => outcomes.Failures.Enqueue(new FailedAttempt(rest.Claim.Lease, FailureKind.HandedBack) { Micros = micros }));
                break;
            }
            // The branch of a cancelled job runs even so, since the others' findings can be joined only with its output.
            if (task.Stop.Reason is not (null or StopReason.Cancelled))
                continue;
            var (completion, failure) = runner.Run(task);
            if (completion is not null)
                outcomes.Completions.Enqueue(completion);
            else if (failure is not null)
                outcomes.Failures.Enqueue(failure);
        }
        return outcomes;
    }

    /// <summary>A task with no outcome was stopped. It is handed back, which changes nothing if its lease is lost.</summary>
    private async Task StoreAsync(List<OwnTask> own, List<LoadedTask> tasks, Outcomes outcomes, CancellationToken cancellation)
    {
        Completion[] done = [.. outcomes.Completions];
        List<FailedAttempt> failed = [.. outcomes.Failures];
        HashSet<Lease> ended = [.. done.Select(completion => completion.Task.Lease), .. failed.Select(failure => failure.Lease)];
        failed.AddRange(own.Where(task => !ended.Contains(task.Claim.Lease)).Select(task => Failures.HandedBack(task.Claim.Lease, task.Stop.Reason)));
        var report = await DatabaseRetry.RunAsync(token => completions.FinishAsync(done, token), cancellation);
        foreach (var completion in report.OfCancelledJobs.Where(completion => !completion.Task.IsSmallJob))
            await SaveBestAsync(tasks.First(task => task.Claim == completion.Task), completion, cancellation);
        await DatabaseRetry.RunAsync(token => failures.RecordAsync(failed, token), cancellation);
    }

    /// <summary>Keeps what a step of a cancelled job had found; see <see cref="CancelledJobs"/>.</summary>
    private async Task SaveBestAsync(LoadedTask task, Completion completion, CancellationToken cancellation)
    {
        var best = (completion as Completion.Solved)?.Result ?? (completion as Completion.Forked)?.Best;
        if (completion is Completion.Produced branch)
        {
            if (await DatabaseRetry.RunAsync(token => cancelled.AddOutputAsync(branch, token), cancellation) is not { } round)
                return;
            var jobTime = task.Claim.JobAge + (branch.Span.End - branch.Span.Start);
            best = await OnOwnThreadAsync(() => runner.JoinEarly(task, round, jobTime)).WaitAsync(cancellation);
        }
        var cover = best is { Summary.Count: > 0 } ? best : null;
        await DatabaseRetry.RunAsync(token => cancelled.CloseAsync(task.Claim.Lease, cover, token), cancellation);
    }

    [LoggerMessage(LogLevel.Error, "Job {Job} and {Others} others could not be loaded or stored; trace {TraceId}")]
    private partial void LogFailed(Exception error, string job, int others, ActivityTraceId traceId);

    /// <summary>Concurrent, because a stopping worker reads them without waiting for a step that is slow to stop.</summary>
    private sealed class Outcomes
    {
        public ConcurrentQueue<Completion> Completions { get; } = [];

        public ConcurrentQueue<FailedAttempt> Failures { get; } = [];
    }
}
