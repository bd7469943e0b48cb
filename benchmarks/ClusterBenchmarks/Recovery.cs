using Coppice.Testing.Servers;

namespace Coppice.ClusterBenchmarks;

/// <summary>With the default lease, how long after the database is within reach again a new job takes to get its result.</summary>
internal static class Recovery
{
    private const int LeaseSeconds = 30;

    public static async Task RunAsync()
    {
        var pair = new PostgresPair();
        await using var cluster = new Cluster { Pair = pair };
        await cluster.StartAsync(workers: 2);
        var job = new BatchJob(await cluster.Api.UploadAsync(Samples.Points(50)), Samples.PathMinK(500));
        var proxies = cluster.Networks.Values.SelectMany(network => network.Databases).ToList();

        async Task TimeAsync(string name, Func<Task> strike)
        {
            await SolveAsync(cluster.Api, job);
            await cluster.Api.SubmitAsync(new BatchRequest { Jobs = Enumerable.Repeat(job, 5_000) });
            await strike();
            double seconds = await Report.SecondsAsync(() => SolveAsync(cluster.Api, job));
            Report.Target(name, $"{seconds:F1} s", seconds <= LeaseSeconds, $"{LeaseSeconds} s or less");
            proxies.ForEach(proxy => proxy.Heal());
        }

        await TimeAsync("every open connection falls silent", () =>
        {
            proxies.ForEach(proxy => proxy.Silence());
            return Task.CompletedTask;
        });
        await TimeAsync("the primary turns read-only, and the standby is promoted", async () =>
        {
            await pair.DemoteAsync();
            await pair.PromoteAsync();
        });
        await pair.RejoinAsync();
        await TimeAsync("the primary falls silent, and the standby is promoted", async () =>
        {
            foreach (var network in cluster.Networks.Values)
                network.Databases[pair.PrimaryIndex].Cut();
            await pair.DemoteAsync();
            await pair.PromoteAsync();
        });
    }

    /// <summary>Submits the job until it is accepted, and waits for its result.</summary>
    private static async Task SolveAsync(ApiClient api, BatchJob job)
    {
        string key = Guid.NewGuid().ToString();
        var batch = new BatchRequest { Jobs = [job] };
        (await Wait.ForAsync(
            () => api.SendAsync(HttpMethod.Post, "batches", batch, (Api.IdempotencyHeader, key)), answer => answer.IsSuccessStatusCode))
            .Dispose();
        SmallJobs.Require(await api.BatchEndAsync(await api.SubmitAsync(batch, key)), 1);
    }
}
