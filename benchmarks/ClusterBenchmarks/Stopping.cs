using Coppice.Persistence;

namespace Coppice.ClusterBenchmarks;

/// <summary>How soon a search of 100,000 sites gives up its slots, to a cancel and to a higher priority.</summary>
internal static class Stopping
{
    private const int Sites = 100_000;

    public static async Task RunAsync()
    {
        await using var cluster = new Cluster(("Coppice__WorkerSlots", "1"));
        await cluster.StartAsync(workers: 2);
        var api = cluster.Api;
        string large = await api.UploadAsync(Samples.Points(Sites)), urgent = await api.UploadAsync(Samples.Points(1_200));
        foreach (object problem in (object[])
        [
            new { shape = "tree", bounds = 500, timeLimitSeconds = 600 },
            new { shape = "path", parts = 50, timeLimitSeconds = 600 },
            new { shape = "tour", bounds = 4_000, depot = "s0", timeLimitSeconds = 600 },
        ])
        {
            Console.WriteLine(Samples.Json(problem));
            string job = await api.SubmitAsync(large, Samples.Json(problem));
            string running = $"SELECT count(*) FROM tasks WHERE job_id = {Ids.ParseJob(job)} AND state = 'running'";
            Task SearchingAsync() => Wait.UntilAsync(async () => await cluster.SqlAsync(
                $"{running} AND number < join_number AND started_at < extract(epoch FROM now()) * 1e6 - 2e6") is 2L);

            await SearchingAsync();
            var done = await api.JobEndAsync(await api.SubmitAsync(urgent, Samples.PathMinK(1e6), priority: 1));
            double waited = (done.StartedAt - done.CreatedAt)!.Value.TotalSeconds;
            Report.Target("  a job of higher priority has a slot after", $"{waited:F1} s", waited <= 5, "5 s or less");

            await SearchingAsync();
            var before = (await api.JobAsync(job)).Summary;
            double freed = await Report.SecondsAsync(async () =>
            {
                await api.PostAsync<Changed>($"jobs/{job}/cancel");
                await Wait.UntilAsync(async () => await cluster.SqlAsync(running) is 0L);
            });
            Report.Target("  a cancel has freed both slots after", $"{freed:F1} s", freed <= 2, "2 s or less");
            var after = (await api.JobAsync(job)).Summary;
            Report.Figure(
                "  parts and total, before and after", $"{before?.Count}, {before?.TotalWeight:N0}; {after?.Count}, {after?.TotalWeight:N0}");
        }
    }
}
