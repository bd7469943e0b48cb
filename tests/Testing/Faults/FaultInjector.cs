namespace Coppice.Testing.Faults;

/// <summary>Inflicts faults on a cluster of ours while it works. The product has no hook for any of them.</summary>
/// <param name="cluster">It has a <see cref="Cluster.Pair"/>, two schedulers and two workers.</param>
internal sealed class FaultInjector(Cluster cluster, MixedLoad load)
{
    private readonly ProcessFaults processes = new(new Target(cluster, load));
    private readonly DatabaseFaults database = new(new Target(cluster, load));
    private readonly BrokerFaults broker = new(new Target(cluster, load));

    /// <summary>Submits a batch, strikes, and mends what was broken. A strike that hit no work is made again on another batch.</summary>
    public Task InflictAsync(Fault fault) => Wait.UntilAsync(async () =>
    {
        bool hit = await StrikeAsync(fault);
        await cluster.ReadyAsync();
        return hit;
    }, $"{fault} to hit");

    private Task<bool> StrikeAsync(Fault fault) => fault switch
    {
        Fault.KillWorker => processes.KillWorkerAsync(),
        Fault.KillScheduler => processes.KillSchedulerAsync(),
        Fault.FreezeWorker => processes.FreezeWorkerAsync(),
        Fault.RollingUpgrade => processes.RollingUpgradeAsync(),
        Fault.KillPostgres => database.KillPostgresAsync(),
        Fault.ReadOnlyFailover => database.ReadOnlyFailoverAsync(),
        Fault.SilentFailover => database.SilentFailoverAsync(),
        Fault.SilenceDatabase => database.SilenceAsync(),
        Fault.CutSchedulerFromDatabase => database.CutSchedulerAsync(),
        Fault.CutWorkerFromDatabase => database.CutWorkerAsync(),
        Fault.FullDisk => database.FullDiskAsync(),
        Fault.KillRabbitMq => broker.KillRabbitAsync(),
        Fault.PurgeQueue => broker.PurgeAsync(),
        Fault.DeliverTwice => broker.DeliverTwiceAsync(),
        Fault.CutSchedulerFromBroker => broker.CutAsync(cluster.Schedulers[^1]),
        Fault.CutWorkerFromBroker => broker.CutAsync(cluster.Workers[^1]),
        _ => throw new ArgumentOutOfRangeException(nameof(fault)),
    };
}
