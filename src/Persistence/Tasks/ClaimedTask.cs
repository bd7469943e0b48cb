namespace Coppice.Persistence.Tasks;

/// <summary>A task that this worker holds.</summary>
/// <param name="IsSmallJob">Whether it is a small job's whole solve. Otherwise it is one step.</param>
/// <param name="Round">Null for a plan.</param>
/// <param name="JobAge">How long its job had run at the claim.</param>
internal sealed record ClaimedTask(
    Lease Lease, string Kind, bool IsSmallJob, Round? Round, byte[] Input, string Instance, string Problem, TimeSpan JobAge, int Protocol)
{
    public bool IsBranch => Round is { } round && Lease.Task != round.Join;
}

/// <summary>The branches numbered from <paramref name="FirstBranch"/> up to their join.</summary>
internal readonly record struct Round(int FirstBranch, int Join);
