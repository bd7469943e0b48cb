using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Testing;

namespace Coppice.FixtureRecorder;

/// <summary>The jobs that a fixture holds. UpgradeTests knows them by their names.</summary>
internal static class Workload
{
    public const int Bound = 300;

    /// <summary>A trigger drops these claims, which stops a small job before it begins and a large one after its first branch.</summary>
    public const string IsHeldClaim = "NEW.state = 'running' AND (NEW.number > 1 OR NEW.micros IS NOT NULL)";

    /// <summary>Even a key that signed nothing does not belong in a repository.</summary>
    public const string ForgetKeys = "DELETE FROM data_protection_keys";

    /// <summary>Enough that the held tasks leave room in the dispatch window.</summary>
    public static (string, string?) Slots => ("Coppice__WorkerSlots", "16");

    public static byte[] Small { get; } = Samples.Points(80);

    /// <summary>Just enough for a search to divide it into two regions.</summary>
    public static byte[] Large { get; } = Samples.Points(5_000);

    public static async Task FinishOneAsync(ApiClient api)
    {
        string instance = await api.UploadAsync(Small, "small.csv");
        var job = await api.PostAsync<Submitted>("jobs", new JobRequest(instance, Samples.PathMinK(Bound), "finished"));
        await api.JobEndAsync(job.Id);
        string map = await api.UploadAsync(File.ReadAllBytes(Repository.PathOf("examples/town.osm")), "town.osm");
        string stops = await api.UploadAsync(File.ReadAllBytes(Repository.PathOf("examples/town-stops.csv")), "town-stops.csv", $"&roads={map}");
        var rounds = Samples.Json(new { shape = "tour", depot = "yard", bounds = new { sites = 20 }, iterations = 500 });
        await api.JobEndAsync((await api.PostAsync<Submitted>("jobs", new JobRequest(stops, rounds, "on roads"))).Id);
        var batch = new BatchRequest { Name = "scheduled", Jobs = [new(instance, Samples.PathMinK(Bound))] };
        await api.PostAsync<Submitted>("schedules", new ScheduleRequest("0 0 29 2 *", batch));
    }

    public static async Task LeaveUnfinishedAsync(ApiClient api)
    {
        await api.PostAsync<Submitted>("jobs", new JobRequest(await api.UploadAsync(Small, "small.csv"), Samples.PathMinK(Bound), "sent"));
        string instance = await api.UploadAsync(Large, "large.csv");
        // Counted in moves, since a timed search would find its time spent when it is resumed.
        var search = Samples.Json(new { bounds = new { distance = Bound }, iterations = 5_000, seed = 1 });
        string batch = await api.SubmitAsync(new BatchRequest
        {
            Name = "between steps",
            Jobs = [new(instance, Samples.PathMinK(Bound), "path-min-k"), new(instance, search, "auto")],
        });
        foreach (var job in (await api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}")).Items)
        {
            await Wait.ForAsync(() => api.TasksAsync(job.Id), tasks => tasks.Count(task => task.State == JobState.Succeeded) == 2);
            if ((await api.JobAsync(job.Id)).State != JobState.Running)
                throw new InvalidOperationException($"The job '{job.Name}' has too few steps to be caught between them.");
        }
    }
}
