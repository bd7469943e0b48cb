namespace Coppice.ClusterBenchmarks;

/// <summary>
/// The CPU time that each part of the cluster spends on a job, from which docs/operations.md sizes a cluster.
/// </summary>
internal static class Costs
{
    public static async Task RunAsync()
    {
        await using var cluster = await SmallJobs.StartClusterAsync();
        var jobs = new SmallJobs(cluster.Api);
        var packed = SmallJobs.Repeat(await jobs.NewBatchAsync(2_000), 40_000);
        // A job of over 1,000 sites is not small: its one task has a message and transactions of its own, like any step of a long job.
        var alone = SmallJobs.Repeat(new BatchRequest
        {
            Jobs = [new BatchJob(await cluster.Api.UploadAsync(Samples.Points(1_001)), Samples.PathMinK(1e6))],
        }, 2_500);
        foreach (var (name, batch) in new[] { ("a small job", packed), ("a task that travels alone", alone) })
        {
            await jobs.RateAsync(batch);
            var before = await Usage.ReadAsync(cluster);
            double rate = await jobs.RateAsync(batch);
            var after = await Usage.ReadAsync(cluster);
            int count = batch.Jobs!.Count();
            Report.Figure(name, $"{rate:N0} a second");
            foreach (string part in before.Keys)
                Report.Figure($"  {part}", $"{(after[part] - before[part]) / count:F3}");
        }
    }
}
