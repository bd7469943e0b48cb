using System.Diagnostics;
using System.Net;
using Coppice.Contracts.Messages;
using Coppice.Testing.Processes;
using Npgsql;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Coppice.Testing.Faults;

/// <summary>Inflicts faults on a cluster of ours while it works. The product has no hook for any of them.</summary>
internal sealed class FaultInjector(Cluster cluster, MixedLoad load)
{
    private const string InFlight = "SELECT count(*) FROM tasks WHERE state IN ('sent', 'running')";

    /// <summary>
    /// Submits a batch, strikes, and brings back what was killed. A strike that hit no work is made again on another batch.
    /// </summary>
    public async Task InflictAsync(Fault fault)
    {
        await Wait.UntilAsync(async () =>
        {
            bool hit = await (fault switch
            {
                Fault.KillWorker => KillWorkerAsync(),
                Fault.KillScheduler => KillSchedulerAsync(),
                Fault.KillRabbitMq => KillRabbitAsync(),
                Fault.KillPostgres => KillPostgresAsync(),
                Fault.PurgeQueue => PurgeAsync(),
                Fault.DeliverTwice => DeliverTwiceAsync(),
                _ => FreezeWorkerAsync(),
            });
            await cluster.ReadyAsync();
            return hit;
        }, $"{fault} to hit");
    }

    /// <summary>What is wrong in the database once all has ended: a step that ran to its end twice or never, or a stray row.</summary>
    public async Task<List<string>> AuditAsync()
    {
        const string jobs = "SELECT count(*) FROM jobs", total = "queued + running + succeeded + failed + cancelled AS total";
        (string Fault, string Count)[] checks =
        [
            ("tasks are still live", "SELECT count(*) FROM tasks WHERE state NOT IN ('succeeded', 'failed', 'cancelled')"),
            ("tasks still hold saved state", "SELECT count(*) FROM tasks WHERE coalesce(input, shared, output) IS NOT NULL"),
            ("jobs are missing from the counts",
                $"SELECT ({jobs}) - sum(total) FROM (SELECT {total} FROM batches UNION ALL SELECT {total} FROM tallies) AS counts"),
            ("jobs have no result",
                "SELECT count(*) FROM jobs LEFT JOIN results ON job_id = id WHERE state = 'succeeded' AND data IS NULL"),
            ("jobs have no plan", $"SELECT ({jobs}) - count(*) FROM tasks WHERE number = 0"),
            ("rounds were not joined once", """
                SELECT count(*) FROM (SELECT 1 FROM tasks WHERE join_number IS NOT NULL GROUP BY job_id, first_branch, join_number
                    HAVING count(*) <> join_number - first_branch + 1) AS rounds
                """),
        ];
        List<string> faults = [];
        foreach (var (fault, count) in checks)
        {
            if (await CountAsync(count) is not 0 and var found)
                faults.Add($"{found} {fault}.");
        }
        return faults;
    }

    private async Task<long> CountAsync(string sql) => (long)(await cluster.SqlAsync(sql))!;

    private Task<long> HeldByAsync(string worker) =>
        CountAsync($"SELECT count(*) FROM tasks WHERE state = 'running' AND worker = '{worker}'");

    /// <summary>Submits a batch, and waits for a live worker to be at work.</summary>
    /// <returns>Null if all the work ended unseen.</returns>
    private async Task<(string Id, CoppiceProcess Process)?> BusyWorkerAsync()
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

    private async Task<bool> KillWorkerAsync()
    {
        if (await BusyWorkerAsync() is not var (id, worker))
            return false;
        await worker.RestartAsync();
        return await HeldByAsync(id) > 0;
    }

    private async Task<bool> FreezeWorkerAsync()
    {
        if (await BusyWorkerAsync() is not var (id, worker))
            return false;
        string lost = $"SELECT count(*) FROM attempts WHERE worker = '{id}'";
        long before = await CountAsync(lost);
        await worker.Child.SignalAsync("STOP");
        await Wait.UntilAsync(async () => await HeldByAsync(id) == 0);
        await worker.Child.SignalAsync("CONT");
        return await CountAsync(lost) > before;
    }

    /// <summary>A lock of ours holds the submission half way, so that the kill cannot miss it.</summary>
    private async Task<bool> KillSchedulerAsync()
    {
        var scheduler = cluster.Schedulers[Random.Shared.Next(cluster.Schedulers.Count)];
        long batches = await CountAsync("SELECT count(*) FROM batches");
        Task submission;
        await using (var blocker = new NpgsqlConnection($"{cluster.ConnectionString};Pooling=false"))
        {
            await blocker.OpenAsync();
            await using var command = new NpgsqlCommand("BEGIN; LOCK TABLE tasks IN SHARE MODE", blocker);
            await command.ExecuteNonQueryAsync();
            submission = load.SubmitAsync(first: scheduler.Api);
            await Wait.UntilAsync(async () => submission.IsCompleted || await CountAsync(
                "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE 'INSERT INTO tasks (job_id, micros%'") > 0);
            await scheduler.RestartAsync();
        }
        await submission;
        return await CountAsync("SELECT count(*) FROM batches") == batches + 1
            ? true
            : throw new InvalidOperationException("A submission that was cut short and resent did not make exactly one batch.");
    }

    private async Task<bool> KillRabbitAsync()
    {
        if (await BusyWorkerAsync() is null)
            return false;
        await cluster.Rabbit.KillAsync();
        await load.SubmitAsync();
        await cluster.Rabbit.StartAsync();
        return true;
    }

    private async Task<bool> KillPostgresAsync()
    {
        if (await BusyWorkerAsync() is null || await CountAsync(InFlight) == 0)
            return false;
        await cluster.Postgres.KillAsync();
        await cluster.Postgres.StartAsync();
        // A connection from before the kill fails once, when it is next used.
        await Wait.UntilAsync(async () => await cluster.Api.StatusOfAsync("workers") == HttpStatusCode.OK);
        return true;
    }

    private async Task<bool> PurgeAsync()
    {
        await using var connection = await cluster.Rabbit.ConnectAsync();
        await using var channel = await connection.CreateChannelAsync();
        string batch = await load.SubmitAsync();
        long started = Stopwatch.GetTimestamp();
        while (await channel.QueuePurgeAsync(RunTasks.Queue) == 0)
        {
            if ((await cluster.Api.BatchAsync(batch)).Queued == 0 || Stopwatch.GetElapsedTime(started) > Wait.Limit)
                return false;
        }
        return true;
    }

    /// <summary>A queue of ours gets a copy of each message, which we put into the real queue, named as its exchange is.</summary>
    private async Task<bool> DeliverTwiceAsync()
    {
        await using var connection = await cluster.Rabbit.ConnectAsync();
        await using var channel = await connection.CreateChannelAsync();
        string tap = (await channel.QueueDeclareAsync()).QueueName;
        await channel.QueueBindAsync(tap, RunTasks.Queue, "");
        await channel.QueueBindAsync(tap, RunTasks.ExpressQueue, "");
        int copies = 0;
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, message) =>
        {
            await channel.BasicPublishAsync(
                "", message.Exchange, mandatory: true, new BasicProperties(message.BasicProperties), message.Body);
            copies++;
        };
        await channel.BasicConsumeAsync(tap, autoAck: true, consumer);
        await cluster.Api.BatchEndAsync(await load.SubmitAsync());
        await connection.CloseAsync();
        return copies > 0;
    }
}
