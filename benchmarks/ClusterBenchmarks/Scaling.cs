using System.Text.Json;
using Coppice.Persistence;

namespace Coppice.ClusterBenchmarks;

/// <summary>How much more of one large search two single-slot workers do than one, in the same time.</summary>
internal static class Scaling
{
    private const int Sites = 85_900, Bound = 500;

    public static async Task RunAsync(int seconds)
    {
        await using var cluster = new Cluster(("Coppice__WorkerSlots", "1"));
        await cluster.StartAsync(workers: 1);
        string instance = await cluster.Api.UploadAsync(Samples.Points(Sites));
        async Task<double> IterationsAsync(string name)
        {
            // The first job pays for compiling the workers' code, and for the neighbour lists that they keep.
            await cluster.Api.JobEndAsync(await cluster.Api.SubmitAsync(instance, Samples.Search(Bound, 5)));
            var job = await cluster.Api.JobEndAsync(await cluster.Api.SubmitAsync(instance, Samples.Search(Bound, seconds)));
            double iterations = (await cluster.Api.GetAsync<JsonElement>($"jobs/{job.Id}/result")).GetProperty("iterations").GetDouble();
            object? searching = await cluster.SqlAsync(
                $"SELECT sum(finished_at - started_at) / 1e6 FROM tasks WHERE job_id = {Ids.ParseJob(job.Id)} AND number < join_number");
            Report.Figure(name, $"{iterations:N0} iterations; {searching:F1} s in branches, of {job.Summary!.Seconds:F1} s");
            return iterations;
        }

        double one = await IterationsAsync("one worker");
        await cluster.AddWorker().ReadyAsync();
        double two = await IterationsAsync("two workers");
        Report.Target("two workers / one", $"{two / one:F2}", two >= 1.85 * one, "1.85 or more");
    }
}
