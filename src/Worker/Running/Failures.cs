using System.Text;
using Coppice.Persistence.Tasks;
using Coppice.Persistence.Workers;
using Coppice.Solvers;

namespace Coppice.Worker.Running;

/// <summary>Turns what ended an attempt into its stored kind and words.</summary>
internal static class Failures
{
    private const int LongestError = 1_000;

    public static FailedAttempt Of(Lease lease, Exception error, RunSpan? span = null) => error switch
    {
        AggregateException { InnerException: { } inner } => Of(lease, inner, span),
        InputException => new(lease, FailureKind.Permanent, OneLine(error.Message), span),
        _ when error.GetBaseException() is OutOfMemoryException => new(lease, FailureKind.OutOfMemory,
            $"The worker ran out of memory; it may use {WorkerMemory.Megabytes(WorkerMemory.OfThisProcess().Limit)}.", span),
        _ => new(lease, FailureKind.Transient, OneLine($"{error.GetType().Name}: {error.Message}"), span),
    };

    public static FailedAttempt HandedBack(Lease lease, StopReason? reason) => new(lease, FailureKind.HandedBack,
        reason == StopReason.Preempted ? "A job of higher priority needed the slot." : "The worker shut down, and handed the task back.");

    /// <summary>Of limited length and without control characters, so that either database can store it.</summary>
    private static string OneLine(string text) =>
        string.Concat(text.EnumerateRunes().Take(LongestError).Select(rune => Rune.IsControl(rune) ? " " : rune.ToString()));
}
