namespace Coppice.ClusterBenchmarks;

/// <summary>What a longer limit and a second worker gain on a cover of few, large parts, which cannot be divided into regions.</summary>
internal static class LongRuns
{
    private const int Sites = 10_000, Tours = 5;

    public static async Task RunAsync()
    {
        await using var cluster = new Cluster(("Coppice__WorkerSlots", "1"));
        await cluster.StartAsync(workers: 0);
        string instance = await cluster.Api.UploadAsync(Samples.Points(Sites));
        async Task<ResultSummary> SolveAsync(int seconds) => (await cluster.Api.JobEndAsync(await cluster.Api.SubmitAsync(
            instance, Samples.Json(new { shape = "tour", depot = "s0", parts = Tours, timeLimitSeconds = seconds })))).Summary!;

        foreach (string workers in (string[])["one worker", "two workers"])
        {
            await cluster.AddWorker().ReadyAsync();

            // This job pays for compiling the new worker's code.
            await SolveAsync(2);
            foreach (int seconds in (int[])[1, 10, 100])
            {
                var result = await SolveAsync(seconds);
                Report.Figure(
                    $"{workers}, {seconds} s: longest tour, lower bound, gap",
                    $"{result.MaxWeight:N0}; {result.LowerBound:N0}; {result.MaxWeight / result.LowerBound - 1:P2}");
            }
        }
    }
}
