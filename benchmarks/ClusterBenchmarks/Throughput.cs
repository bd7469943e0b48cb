namespace Coppice.ClusterBenchmarks;

/// <summary>Small jobs beside two bare peers. Coppice and MassTransit take turns, so that the machine's noise falls on both.</summary>
internal static class Throughput
{
    private const int Jobs = 20_000;

    /// <summary>The runtime compiles a method again once it has run thirty times, which for the code of a message takes two batches.</summary>
    private const int WarmUps = 2, Rounds = 5;

    public static async Task RunAsync()
    {
        await using var cluster = await SmallJobs.StartClusterAsync();
        Report.Figure("fsync, synchronous_commit",
            $"{await cluster.SqlAsync("SHOW fsync")}, {await cluster.SqlAsync("SHOW synchronous_commit")}");
        var jobs = new SmallJobs(cluster.Api);
        List<double> ours = [], theirs = [];
        for (int round = 0; round < WarmUps + Rounds; round++)
        {
            ours.Add(await jobs.RateAsync(await jobs.NewBatchAsync(Jobs)));
            theirs.Add(await BareMassTransit.RateAsync(cluster.Rabbit.Uri, Jobs));
        }
        double coppice = ours.Skip(WarmUps).Median(), massTransit = theirs.Skip(WarmUps).Median();
        double hangfire = await BareHangfire.RateAsync(await cluster.Postgres.CreateDatabaseAsync(), Jobs / 10);

        Report.Figure("Coppice, jobs/s in each batch", string.Join("; ", ours.Select(rate => $"{rate:N0}")));
        Report.Figure("bare MassTransit, no-op messages/s in each", string.Join("; ", theirs.Select(rate => $"{rate:N0}")));
        Report.Figure($"the medians of the last {Rounds}", $"{coppice:N0}; {massTransit:N0}");
        Report.Figure("bare Hangfire.PostgreSql, no-op jobs", $"{hangfire:N0} jobs/s");
        Report.Target("Coppice / Hangfire", $"{coppice / hangfire:F1}", coppice >= 5 * hangfire, "5 or more");
        Report.Target("Coppice / MassTransit", $"{coppice / massTransit:F2}", coppice >= 0.8 * massTransit, "0.8 or more");
    }
}
