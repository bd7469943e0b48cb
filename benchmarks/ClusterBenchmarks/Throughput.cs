namespace Coppice.ClusterBenchmarks;

internal static class Throughput
{
    private const int Jobs = 20_000;

    public static async Task RunAsync()
    {
        await using var cluster = await SmallJobs.StartClusterAsync();
        Report.Figure("fsync, synchronous_commit",
            $"{await cluster.SqlAsync("SHOW fsync")}, {await cluster.SqlAsync("SHOW synchronous_commit")}");
        var jobs = new SmallJobs(cluster.Api);
        double cold = await jobs.RateAsync(await jobs.NewBatchAsync(Jobs));
        double coppice = await jobs.RateAsync(await jobs.NewBatchAsync(Jobs));
        double massTransit = await BareMassTransit.RateAsync(cluster.Rabbit.Uri, Jobs);
        double hangfire = await BareHangfire.RateAsync(await cluster.Postgres.CreateDatabaseAsync(), Jobs / 10);

        Report.Figure("Coppice, the first batch after starting", $"{cold:N0} jobs/s");
        Report.Figure("Coppice, the second batch", $"{coppice:N0} jobs/s");
        Report.Figure("bare MassTransit, no-op messages", $"{massTransit:N0} messages/s");
        Report.Figure("bare Hangfire.PostgreSql, no-op jobs", $"{hangfire:N0} jobs/s");
        Report.Target("Coppice / Hangfire", $"{coppice / hangfire:F1}", coppice >= 5 * hangfire, "5 or more");
        Report.Target("Coppice / MassTransit", $"{coppice / massTransit:F2}", coppice >= 0.8 * massTransit, "0.8 or more");
    }
}
