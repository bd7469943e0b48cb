using System.Net;
using Coppice.Testing.Servers;

namespace Coppice.Testing.Faults;

/// <summary>Faults of PostgreSQL and of the way to it. Each returns whether it hit work.</summary>
internal sealed class DatabaseFaults(Target target)
{
    private const string InFlight = "SELECT count(*) FROM tasks WHERE state IN ('sent', 'running')";

    /// <summary>Far more than the lease, and less than the two minutes for which a process could wait on a silent connection.</summary>
    private static readonly TimeSpan SilenceLimit = TimeSpan.FromSeconds(100);

    private Cluster Cluster => target.Cluster;

    private PostgresPair Pair => Cluster.Pair!;

    public async Task<bool> KillPostgresAsync()
    {
        if (await target.BusyWorkerAsync() is null || await target.CountAsync(InFlight) == 0)
            return false;
        await Cluster.Postgres.KillAsync();
        await Cluster.Postgres.StartAsync();
        // A connection from before the kill fails once, when it is next used.
        await Wait.UntilAsync(async () => await Cluster.Api.StatusOfAsync("workers") == HttpStatusCode.OK);
        return true;
    }

    /// <summary>Work has to go on while the old primary still answers on every connection that was open to it.</summary>
    public async Task<bool> ReadOnlyFailoverAsync()
    {
        if (await target.BusyWorkerAsync() is null)
            return false;
        await Pair.DemoteAsync();
        await RefusesWritesAsync("The database is");
        await Pair.PromoteAsync();
        await Cluster.ReadyAsync();
        await target.ProgressAsync();
        await Pair.RejoinAsync();
        return true;
    }

    public async Task<bool> SilentFailoverAsync()
    {
        if (await target.BusyWorkerAsync() is null)
            return false;
        var toPrimary = Cluster.Networks.Values.Select(network => network.Databases[Pair.PrimaryIndex]).ToList();
        toPrimary.ForEach(proxy => proxy.Cut());
        await Pair.DemoteAsync();
        await Pair.PromoteAsync();
        await target.ProgressAsync(SilenceLimit).WaitAsync(SilenceLimit);
        toPrimary.ForEach(proxy => proxy.Heal());
        await Pair.RejoinAsync();
        return true;
    }

    public async Task<bool> SilenceAsync()
    {
        if (await target.BusyWorkerAsync() is null)
            return false;
        var proxies = Cluster.Networks.Values.SelectMany(network => network.Databases).ToList();
        proxies.ForEach(proxy => proxy.Silence());
        await target.ProgressAsync(SilenceLimit).WaitAsync(SilenceLimit);
        proxies.ForEach(proxy => proxy.Heal());
        return true;
    }

    public async Task<bool> CutSchedulerAsync()
    {
        if (await target.BusyWorkerAsync() is null)
            return false;
        var proxies = Cluster.Networks[Cluster.Schedulers[^1]].Databases;
        proxies.ForEach(proxy => proxy.Cut());
        await target.ProgressAsync();
        proxies.ForEach(proxy => proxy.Heal());
        return true;
    }

    public async Task<bool> CutWorkerAsync()
    {
        if (await target.BusyWorkerAsync() is not var (id, worker))
            return false;
        string lost = $"SELECT count(*) FROM attempts WHERE worker = '{id}'";
        long before = await target.CountAsync(lost);
        var proxies = Cluster.Networks[worker].Databases;
        proxies.ForEach(proxy => proxy.Cut());
        await Wait.UntilAsync(async () => await target.HeldByAsync(id) == 0);
        proxies.ForEach(proxy => proxy.Heal());
        return await target.CountAsync(lost) > before;
    }

    public async Task<bool> FullDiskAsync()
    {
        if (await target.BusyWorkerAsync() is null)
            return false;
        await Pair.PrimaryDisk.FillAsync();
        await RefusesWritesAsync("disk is full");
        await Pair.PrimaryDisk.FreeAsync();
        return true;
    }

    /// <summary>Uploads new files until one is refused as it should be, and the scheduler says that it is not ready.</summary>
    private Task RefusesWritesAsync(string reason) => Wait.UntilAsync(async () =>
    {
        using var response = await Cluster.Api.SendAsync(
            HttpMethod.Post, "instances?name=more.csv", new ByteArrayContent(Samples.Points(20_000, Random.Shared.Next())));
        if (response.IsSuccessStatusCode)
            return false;
        string answer = await response.Content.ReadAsStringAsync();
        if (response is not { StatusCode: HttpStatusCode.ServiceUnavailable, Headers.RetryAfter: not null })
            throw new InvalidOperationException($"An outage was answered with {answer}");
        return answer.Contains(reason, StringComparison.Ordinal) && await Cluster.Api.StatusOfAsync("/readyz") == HttpStatusCode.ServiceUnavailable;
    });
}
