using System.Diagnostics;
using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Formats.Storage;
using Coppice.Persistence;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Tasks;
using Coppice.Persistence.Tracing;
using Coppice.Solvers;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;

namespace Coppice.Worker.Running;

/// <summary>Runs steps on the calling thread. It touches no database and throws nothing.</summary>
internal sealed partial class TaskRunner(Func<Step, StepContext, Outcome> run, WorkerOptions options, ILogger<TaskRunner> logger)
{
    /// <summary>Runs one task inside its span.</summary>
    /// <returns>One of the two; or neither, if it was stopped and left nothing worth keeping.</returns>
    public (Completion? Completion, FailedAttempt? Failure) Run(LoadedTask task)
    {
        var lease = task.Claim.Lease;
        using var span = Spans.Start(task.Claim.Kind, ActivityKind.Consumer, task.Parent)
            .SetTask(lease.Job, lease.Task, lease.Attempt).SetTag(Spans.WorkerTag, options.Id);
        RunSpan Ended() => new(span.SpanId.ToHexString(), span.StartTimeUtc, DateTimeOffset.UtcNow);
        try
        {
            var completion = Complete(task, Ended);
            return (IsWorthKeeping(task) ? completion : null, null);
        }
        catch (Exception) when (task.Stop.Reason is not null)
        {
            return (null, null);
        }
        catch (Exception error)
        {
            var failure = Failures.Of(lease, error, Ended());
            span.SetStatus(ActivityStatusCode.Error, failure.Error);
            LogFailed(error, Ids.Job(lease.Job), lease.Task, lease.Attempt, span.TraceId);
            return (null, failure);
        }
    }

    /// <summary>Ends a cancelled job's round at once. A branch that never ran returns its cover unchanged, and the join takes the best.</summary>
    /// <param name="branch">The last of its branches to stop.</param>
    /// <returns>Null if the round is not a search's, and so has nothing to give before its end.</returns>
    public StoredResult? JoinEarly(LoadedTask branch, CutRound round, TimeSpan jobTime)
    {
        try
        {
            var context = ContextOf(branch) with { Stop = new CancellationToken(canceled: true) };
            byte[][] outputs = [.. round.Branches.Select(cut => cut.Output ?? ((Outcome.Output)run(StepOf(cut.Step), context)).State)];
            return run(StepOf(round.Join), context with { Outputs = outputs }) is Outcome.Finished finished ? Store(finished.Result, jobTime) : null;
        }
        catch (Exception error)
        {
            if (error.GetBaseException() is not OperationCanceledException)
                LogNotJoined(error, Ids.Job(branch.Claim.Lease.Job));
            return null;
        }
    }

    /// <summary>
    /// A stopped step gives a partial outcome. From a branch of a timed search that is as good as any, and the search goes on from it.
    /// A plan or join would end the job early, and a search by iterations would no longer be repeatable; so those run again.
    /// </summary>
    private static bool IsWorthKeeping(LoadedTask task) => task.Stop.Reason switch
    {
        null or StopReason.Cancelled => true,
        StopReason.LeaseLost => false,
        _ => task.Claim.IsBranch && ProblemJson.Read(task.Claim.Problem).Iterations is null,
    };

    private static Step StepOf(NewTask task) => new(task.Kind, task.Input);

    private static NewTask TaskOf(Step step) => new(step.Kind, step.State);

    private static StepContext ContextOf(LoadedTask task)
    {
        var instance = task.Instance?.Value ?? throw new InputException($"The instance {task.Claim.Instance} is no longer stored.");
        return new StepContext(Solve.Prepare(instance, ProblemJson.Read(task.Claim.Problem)))
        {
            Shared = task.Shared,
            Outputs = task.Outputs,
            Width = task.Width,
            Stop = task.Stop.Token,
        };
    }

    private static StoredResult Store(Result result, TimeSpan time)
    {
        string objective = result.Objective switch
        {
            Objective.Total => ResultSummary.TotalObjective,
            Objective.Heaviest => ResultSummary.HeaviestObjective,
            _ => ResultSummary.CountObjective,
        };
        var summary = new ResultSummary(
            result.Status.Text(), result.Count, Finite(result.MaxWeight), Finite(result.LowerBound), time.TotalSeconds, Finite(result.TotalWeight),
            objective);
        return new StoredResult(summary, ResultBlob.Write(result with { Seconds = time.TotalSeconds }));
    }

    private static double Finite(double figure) => double.IsFinite(figure) ? figure : 0;

    private Completion Complete(LoadedTask task, Func<RunSpan> ended)
    {
        var claim = task.Claim;
        long started = Stopwatch.GetTimestamp();
        TimeSpan JobTime() => (claim.IsSmallJob ? TimeSpan.Zero : claim.JobAge) + Stopwatch.GetElapsedTime(started);
        var context = ContextOf(task);
        var outcome = claim.IsSmallJob ? new Outcome.Finished(LocalRunner.Run(context, run)) : run(new Step(claim.Kind, claim.Input), context);
        return outcome switch
        {
            Outcome.Finished finished when !claim.IsBranch => new Completion.Solved(claim, Result: Store(finished.Result, JobTime()), Span: ended()),
            Outcome.Output output when claim.IsBranch => new Completion.Produced(claim, ended(), output.State),
            Outcome.Fork { Branches.Count: > 0 } fork when !claim.IsBranch => new Completion.Forked(
                claim, Branches: [.. fork.Branches.Select(TaskOf)], Join: TaskOf(fork.Join), Shared: fork.Shared,
                Best: fork.Best is null ? null : Store(fork.Best(), JobTime()), Span: ended()),
            _ => throw new InvalidOperationException($"A {claim.Kind} step cannot return {outcome.GetType().Name}."),
        };
    }

    [LoggerMessage(LogLevel.Warning, "Job {Job}, task {Task}, attempt {Attempt} failed; trace {TraceId}")]
    private partial void LogFailed(Exception error, string job, int task, int attempt, ActivityTraceId traceId);

    [LoggerMessage(LogLevel.Warning, "The cancelled job {Job} keeps the cover of its last whole round")]
    private partial void LogNotJoined(Exception error, string job);
}
