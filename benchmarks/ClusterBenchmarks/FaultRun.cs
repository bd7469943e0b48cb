using Coppice.Testing.Faults;

namespace Coppice.ClusterBenchmarks;

/// <summary>
/// The long form of the fault test. Each fault strikes a new batch, without waiting for the damage of the last to mend.
/// </summary>
internal static class FaultRun
{
    private const int Faults = 100, BatchSize = 1_000;

    public static async Task RunAsync(int seed)
    {
        await using var cluster = new Cluster(("Coppice__LeaseSeconds", "3"), ("Coppice__WorkerSlots", "2"));
        await cluster.StartAsync(workers: 2, schedulers: 2);
        var load = new MixedLoad(cluster.Api, BatchSize);
        var injector = new FaultInjector(cluster, load);
        var faults = new Random(seed).GetItems(Enum.GetValues<Fault>(), Faults);
        long started = Stopwatch.GetTimestamp();
        foreach (var (index, fault) in faults.Index())
        {
            await injector.InflictAsync(fault);
            Console.WriteLine(
                $"{index + 1,3}  {fault,-14} {load.Jobs,8:N0} jobs accepted  {Stopwatch.GetElapsedTime(started).TotalSeconds,4:F0} s");
        }

        List<string> wrong = [.. await load.AuditAsync(), .. await injector.AuditAsync()];
        wrong.Take(20).ToList().ForEach(Console.WriteLine);
        Report.Figure("faults", string.Join(", ", faults.Order().CountBy(fault => fault).Select(kind => $"{kind.Key} {kind.Value}")));
        Report.Figure("jobs accepted", $"{load.Jobs:N0}");
        Report.Figure("attempts that were lost or failed", $"{await cluster.SqlAsync("SELECT sum(failures) FROM tasks"):N0}");
        Report.Figure("the most for one task", $"{await cluster.SqlAsync("SELECT max(failures) FROM tasks")}");
        Report.Figure("time", $"{Stopwatch.GetElapsedTime(started).TotalSeconds:F0} s");
        Report.Target("jobs or counts that are wrong", $"{wrong.Count}", wrong.Count == 0, "none");
    }
}
