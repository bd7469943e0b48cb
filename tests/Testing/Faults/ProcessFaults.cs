using Coppice.Testing.Processes;
using Npgsql;

namespace Coppice.Testing.Faults;

/// <summary>Faults of schedulers and workers. Each returns whether it hit work.</summary>
internal sealed class ProcessFaults(Target target)
{
    private Cluster Cluster => target.Cluster;

    public async Task<bool> KillWorkerAsync()
    {
        if (await target.BusyWorkerAsync() is not var (id, worker))
            return false;
        await worker.RestartAsync();
        return await target.HeldByAsync(id) > 0;
    }

    public async Task<bool> FreezeWorkerAsync()
    {
        if (await target.BusyWorkerAsync() is not var (id, worker))
            return false;
        string lost = $"SELECT count(*) FROM attempts WHERE worker = '{id}'";
        long before = await target.CountAsync(lost);
        await worker.Child.SignalAsync("STOP");
        await Wait.UntilAsync(async () => await target.HeldByAsync(id) == 0);
        await worker.Child.SignalAsync("CONT");
        return await target.CountAsync(lost) > before;
    }

    /// <summary>A lock of ours holds the submission half way, so that the kill cannot miss it.</summary>
    public async Task<bool> KillSchedulerAsync()
    {
        var scheduler = Cluster.Schedulers[Random.Shared.Next(Cluster.Schedulers.Count)];
        long batches = await target.CountAsync("SELECT count(*) FROM batches");
        Task submission;
        await using (var blocker = new NpgsqlConnection($"{Cluster.ConnectionString};Pooling=false"))
        {
            await blocker.OpenAsync();
            await using var command = new NpgsqlCommand("BEGIN; LOCK TABLE tasks IN SHARE MODE", blocker);
            await command.ExecuteNonQueryAsync();
            submission = target.Load.SubmitAsync(first: scheduler.Api);
            await Wait.UntilAsync(async () => submission.IsCompleted || await target.CountAsync(
                "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE 'INSERT INTO tasks (job_id, micros%'") > 0);
            await scheduler.RestartAsync();
        }
        await submission;
        return await target.CountAsync("SELECT count(*) FROM batches") == batches + 1
            ? true
            : throw new InvalidOperationException("A submission that was cut short and resent did not make exactly one batch.");
    }

    public async Task<bool> RollingUpgradeAsync()
    {
        await using var old = await StartOldWorkerAsync();
        string isOld = $"worker LIKE '%-{old.Child.Id}-%'";
        foreach (var process in Cluster.Processes)
        {
            await target.Load.SubmitAsync();
            await StopAsync(process);
            await process.RestartAsync();
            await process.ReadyAsync();
        }
        await target.ProgressAsync();
        await StopAsync(old);
        return await target.CountAsync($"SELECT (SELECT count(*) FROM tasks WHERE {isOld}) + (SELECT count(*) FROM attempts WHERE {isOld})") == 0
            ? true
            : throw new InvalidOperationException("A worker of 1.0.0 claimed a task of a later protocol.");
    }

    private static async Task StopAsync(CoppiceProcess process)
    {
        await process.Child.SignalAsync("TERM");
        if (await process.Child.ExitAsync() != 0)
            throw new InvalidOperationException($"A process did not stop cleanly:\n{process.Child.Output}");
    }

    /// <summary>It would not start on a migrated database, so the later migrations are hidden until it runs, as if it had come first.</summary>
    private async Task<CoppiceProcess> StartOldWorkerAsync()
    {
        const string history = "\"__EFMigrationsHistory\"", later = "migration_id NOT LIKE '%Initial'";
        await FirstRelease.ExecutableAsync();
        await Cluster.SqlAsync($"CREATE TABLE hidden AS SELECT * FROM {history} WHERE {later}; DELETE FROM {history} WHERE {later}");
        var old = await FirstRelease.StartAsync("worker", new(Cluster.Settings) { ["ConnectionStrings__Postgres"] = Cluster.ConnectionString });
        await old.ReadyAsync();
        await Cluster.SqlAsync($"INSERT INTO {history} SELECT * FROM hidden; DROP TABLE hidden");
        return old;
    }
}
