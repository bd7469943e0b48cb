using Coppice.Persistence;
using Coppice.Persistence.Hosting;
using Coppice.Persistence.Postgres;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Coppice.ClusterBenchmarks;

/// <summary>How many slots one real scheduler, with its database and broker, keeps busy with tasks of ten seconds.</summary>
internal static class Ceiling
{
    /// <summary>The workers share these, as they would behind a pooler.</summary>
    private const int Connections = 30;

    private const int WarmUpSeconds = 20, MeasuredSeconds = 30;
    private static readonly TimeSpan MeanTask = TimeSpan.FromSeconds(10);

    public static async Task RunAsync(int count)
    {
        await using var cluster = await SmallJobs.StartClusterAsync(workers: 0);
        var options = new StoreOptions();
        await using var store = new ServiceCollection().AddLogging().AddSingleton(options)
            .AddStore(new PostgresDatabase(cluster.ConnectionString, Connections, options.Lease))
            .AddHostedService<DispatchSignalRelay.Sender>().BuildServiceProvider();
        using var stopping = new CancellationTokenSource();
        await store.GetRequiredService<IHostedService>().StartAsync(stopping.Token);
        await using var broker = await cluster.Rabbit.ConnectAsync();
        var workers = Enumerable.Range(0, count).Select(_ => new SimulatedWorker(store, MeanTask)).ToList();
        int slots = count * SimulatedWorker.Slots;
        var job = new BatchJob(await cluster.Api.UploadAsync(Samples.Points(1_001)), Samples.PathMinK(1e6));
        await Parallel.ForEachAsync(workers, async (worker, _) => await worker.StartAsync(broker, stopping.Token));
        string batch = await cluster.Api.SubmitAsync(new BatchRequest { Jobs = Enumerable.Repeat(job, 12 * slots) });
        await Task.Delay(TimeSpan.FromSeconds(WarmUpSeconds));

        var before = await UsageAsync(cluster);
        int ended = -(await cluster.Api.BatchAsync(batch)).Succeeded;
        List<int> busy = [];
        var clock = Stopwatch.StartNew();
        for (; clock.Elapsed.TotalSeconds < MeasuredSeconds; await Task.Delay(250))
            busy.Add(workers.Sum(worker => worker.Solving));
        ended += (await cluster.Api.BatchAsync(batch)).Succeeded;
        double seconds = clock.Elapsed.TotalSeconds;
        var after = await UsageAsync(cluster);
        await stopping.CancelAsync();

        Report.Figure("workers, slots", $"{count:N0}, {slots:N0}");
        Report.Figure("tasks a second", $"{ended / seconds:F0}");
        foreach (string part in before.Keys)
            Report.Figure($"  for each task: {part}", $"{(after[part] - before[part]) / ended:F2}");
        Report.Figure("attempts that were lost", $"{await cluster.SqlAsync("SELECT sum(failures) FROM tasks")}");
        Report.Target("slots busy, in the mean", $"{busy.Average():N0}", busy.Average() >= 0.95 * slots, $"95% of {slots:N0}");
    }

    private static async Task<Dictionary<string, double>> UsageAsync(Cluster cluster) =>
        new(await Usage.ReadAsync(cluster)) { ["workers, CPU ms"] = Environment.CpuUsage.TotalTime.TotalMilliseconds };
}
