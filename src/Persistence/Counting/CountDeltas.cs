using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Counting;

/// <summary>What one transaction does to its batches' counts. Saving it in that transaction keeps the counts exact.</summary>
internal sealed class CountDeltas
{
    private readonly Dictionary<long, CountDeltaRow> batches = [];

    /// <param name="to">Null where the job is deleted.</param>
    /// <param name="status">The status of its result, where it moves to or from <see cref="JobState.Succeeded"/>.</param>
    public void Move(long job, JobState from, JobState? to, string? status = null)
    {
        long batch = Ids.BatchOf(job);
        if (!batches.TryGetValue(batch, out var counts))
            batches[batch] = counts = new CountDeltaRow { BatchId = batch };
        int Change(JobState state) => (to == state ? 1 : 0) - (from == state ? 1 : 0);
        counts.Queued += Change(JobState.Queued);
        counts.Running += Change(JobState.Running);
        counts.Succeeded += Change(JobState.Succeeded);
        counts.Failed += Change(JobState.Failed);
        counts.Cancelled += Change(JobState.Cancelled);
        counts.WithoutCover += ResultSummary.WithoutCover.Contains(status) ? Change(JobState.Succeeded) : 0;
    }

    public Task SaveAsync(Session session)
    {
        var rows = Rows.Of(batches.Values).With("batch_id", row => row.BatchId).With("queued", row => row.Queued)
            .With("running", row => row.Running).With("succeeded", row => row.Succeeded).With("failed", row => row.Failed)
            .With("cancelled", row => row.Cancelled).With("without_cover", row => row.WithoutCover);
        return session.ExecuteAsync($"""
            INSERT INTO tallies (batch_id, queued, running, succeeded, failed, cancelled, without_cover, at)
            SELECT v.*, {Sql.Now} FROM {rows}
            """);
    }
}
