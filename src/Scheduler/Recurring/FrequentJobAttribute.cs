using Hangfire.Common;
using Hangfire.States;
using Hangfire.Storage;

namespace Coppice.Scheduler.Recurring;

/// <summary>
/// Marks a recurring job that runs often. A failed run is not retried, since the next is near, and its record is soon dropped.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FrequentJobAttribute : JobFilterAttribute, IElectStateFilter, IApplyStateFilter
{
    /// <summary>Before Hangfire's retry filter, which would otherwise see the failure first.</summary>
    public FrequentJobAttribute() => Order = 0;

    public void OnStateElection(ElectStateContext context)
    {
        if (context.CandidateState is FailedState failed)
            context.CandidateState = new DeletedState { Reason = failed.Exception.Message };
    }

    public void OnStateApplied(ApplyStateContext context, IWriteOnlyTransaction transaction) =>
        context.JobExpirationTimeout = TimeSpan.FromMinutes(10);

    public void OnStateUnapplied(ApplyStateContext context, IWriteOnlyTransaction transaction)
    {
    }
}
