using Coppice.Persistence;
using Coppice.Testing.Processes;

namespace Coppice.Testing.Faults;

/// <summary>A cluster at work, as the faults see it.</summary>
internal sealed class Target(Cluster cluster, MixedLoad load)
{
    public Cluster Cluster => cluster;

    public MixedLoad Load => load;

    public async Task<long> CountAsync(string sql) => (long)(await cluster.SqlAsync(sql))!;

    public Task<long> HeldByAsync(string worker) =>
        CountAsync($"SELECT count(*) FROM tasks WHERE state = 'running' AND worker = '{worker}'");

    /// <summary>Submits a batch, and waits for a live worker to be at work.</summary>
    /// <returns>Null if all the work ended unseen.</returns>
    public async Task<(string Id, CoppiceProcess Process)?> BusyWorkerAsync()
    {
        string batch = await load.SubmitAsync();
        (string, CoppiceProcess)? busy = null;
        await Wait.UntilAsync(async () =>
        {
            string? id = await cluster.SqlAsync("SELECT worker FROM tasks WHERE state = 'running' ORDER BY random() LIMIT 1") as string;
            busy = cluster.FindWorker(id) is { } process ? (id!, process) : null;
            return busy is not null || await cluster.Api.BatchAsync(batch) is { Queued: 0, Running: 0 };
        });
        return busy;
    }

    /// <summary>Submits a batch, and waits until one of its jobs has succeeded.</summary>
    public async Task ProgressAsync(TimeSpan? limit = null)
    {
        string batch = await load.SubmitAsync();
        await Wait.ForAsync(() => CountAsync($"SELECT count(*) FROM results WHERE {JobsOf(batch)}"), results => results > 0, limit);
    }

    private static string JobsOf(string batch)
    {
        long id = Ids.ParseBatch(batch)!.Value;
        return $"job_id >= {Ids.JobAt(id, 0)} AND job_id < {Ids.JobAt(id + 1, 0)}";
    }
}
