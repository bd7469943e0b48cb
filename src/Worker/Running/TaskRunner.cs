using System.Diagnostics;
using System.Text;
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

/// <summary>A claimed task with all that it needs from the database.</summary>
/// <param name="Instance">Null if it is not stored.</param>
internal sealed record LoadedTask(
    ClaimedTask Claim, ActivityContext Parent, Lazy<Instance>? Instance, byte[] Shared,
    IReadOnlyList<byte[]> Outputs, int Width, CancellationToken Stop);

/// <summary>Runs one task on the calling thread, inside its span. It touches no database and throws nothing.</summary>
internal sealed partial class TaskRunner(Func<Step, StepContext, Outcome> run, WorkerOptions options, ILogger<TaskRunner> logger)
{
    private const int LongestError = 1_000;

    /// <returns>One of the two; or neither, if the task was asked to stop, for then its outcome may be a partial one.</returns>
    public (Completion? Completion, FailedAttempt? FailedAttempt) Run(LoadedTask task)
    {
        var lease = task.Claim.Lease;
        using var span = Spans.Start(task.Claim.Kind, ActivityKind.Consumer, task.Parent)
            .SetTask(lease.Job, lease.Task, lease.Attempt).SetTag(Spans.WorkerTag, options.Id);
        RunSpan Ended() => new(span.SpanId.ToHexString(), span.StartTimeUtc, DateTimeOffset.UtcNow);
        try
        {
            var completion = Complete(task, Ended);
            return (task.Stop.IsCancellationRequested ? null : completion, null);
        }
        catch (Exception) when (task.Stop.IsCancellationRequested)
        {
            return (null, null);
        }
        catch (Exception error)
        {
            var cause = error is AggregateException { InnerException: { } inner } ? inner : error;
            span.SetStatus(ActivityStatusCode.Error, cause.Message);
            LogFailed(cause, Ids.Job(lease.Job), lease.Task, lease.Attempt, span.TraceId);
            return (null, new FailedAttempt(lease, cause is InputException ? FailureKind.Permanent : FailureKind.Transient, Describe(cause), Ended()));
        }
    }

    /// <summary>One line of limited length, which either database can store.</summary>
    public static string Describe(Exception error) => string.Concat(
        (error is InputException ? error.Message : $"{error.GetType().Name}: {error.Message}")
        .EnumerateRunes().Take(LongestError).Select(rune => Rune.IsControl(rune) ? " " : rune.ToString()));

    private static StoredResult Store(Result result, TimeSpan time) => new(
        new ResultSummary(result.Status.Text(), result.Count, Finite(result.MaxWeight), Finite(result.LowerBound), time.TotalSeconds),
        ResultBlob.Write(result with { Seconds = time.TotalSeconds }));

    private static double Finite(double figure) => double.IsFinite(figure) ? figure : 0;

    private Completion Complete(LoadedTask task, Func<RunSpan> ended)
    {
        var claim = task.Claim;
        long started = Stopwatch.GetTimestamp();
        TimeSpan JobTime() => claim.JobAge + Stopwatch.GetElapsedTime(started);
        var instance = task.Instance?.Value ?? throw new InputException($"The instance {claim.Instance} is no longer stored.");
        var context = new StepContext(Solve.Prepare(instance, ProblemJson.Read(claim.Problem)))
        {
            Shared = task.Shared,
            Outputs = task.Outputs,
            Width = task.Width,
            Stop = task.Stop,
        };
        return (claim.IsSmallJob ? new Outcome.Finished(LocalRunner.Run(context, run)) : run(new Step(claim.Kind, claim.Input), context)) switch
        {
            Outcome.Finished finished when !claim.IsBranch =>
                new Completion.Solved(claim,
                    Result: Store(finished.Result, claim.IsSmallJob ? Stopwatch.GetElapsedTime(started) : JobTime()), Span: ended()),
            Outcome.Output output when claim.IsBranch => new Completion.Produced(claim, ended(), output.State),
            Outcome.Fork { Branches.Count: > 0 } fork when !claim.IsBranch => new Completion.Forked(
                claim, Branches: [.. fork.Branches.Select(branch => new NewTask(branch.Kind, branch.State))],
                Join: new NewTask(fork.Join.Kind, fork.Join.State), Shared: fork.Shared,
                Best: fork.Best is null ? null : Store(fork.Best(), JobTime()), Span: ended()),
            var other => throw new InvalidOperationException($"A {claim.Kind} step cannot return {other.GetType().Name}."),
        };
    }

    [LoggerMessage(LogLevel.Warning, "Job {Job}, task {Task}, attempt {Attempt} failed; trace {TraceId}")]
    private partial void LogFailed(Exception error, string job, int task, int attempt, ActivityTraceId traceId);
}
