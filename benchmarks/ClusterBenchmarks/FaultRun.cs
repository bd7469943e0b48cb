using Coppice.Testing.Faults;
using Coppice.Testing.Servers;

namespace Coppice.ClusterBenchmarks;

/// <summary>The long form of the fault test. Each fault strikes a new batch, without waiting for the damage of the last to mend.</summary>
internal static class FaultRun
{
    private const int BatchSize = 1_000;

    /// <param name="minutes">No fault is begun after this long.</param>
    public static async Task RunAsync(int seed, int count, int minutes)
    {
        // With a fault every few seconds, and leases this short, a blameless task may lose more than the usual five attempts.
        await using var cluster = new Cluster(("Coppice__LeaseSeconds", "3"), ("Coppice__MaxAttempts", "20"), ("Coppice__WorkerSlots", "2"))
        {
            Pair = new PostgresPair(),
        };
        await cluster.StartAsync(workers: 2, schedulers: 2);
        var load = new MixedLoad(cluster.Api, BatchSize, searchSeconds: 0.15);
        var injector = new FaultInjector(cluster, load);
        var clock = Stopwatch.StartNew();
        List<Fault> inflicted = [];
        foreach (var fault in Shuffled(new Random(seed)).Take(count).TakeWhile(_ => clock.Elapsed.TotalMinutes < minutes))
        {
            try
            {
                await injector.InflictAsync(fault);
            }
            catch (Exception error)
            {
                // The run has failed, but the audit may still say whether a job came to harm.
                Console.WriteLine($"{fault}: {error}");
                foreach (var process in cluster.Processes)
                    Console.WriteLine($"--- {process.Url}\n{string.Join('\n', process.Child.Output.Split('\n').TakeLast(30))}");
                break;
            }
            inflicted.Add(fault);
            Console.WriteLine($"{inflicted.Count,4}  {fault,-24} {load.Jobs,9:N0} jobs accepted  {clock.Elapsed.TotalSeconds,5:F0} s");
        }

        List<string> wrong = [.. await load.AuditAsync(), .. await DatabaseAudit.RunAsync(cluster)];
        wrong.Take(20).ToList().ForEach(Console.WriteLine);
        Report.Figure("faults", string.Join(", ", inflicted.Order().CountBy(fault => fault).Select(kind => $"{kind.Key} {kind.Value}")));
        Report.Figure("jobs accepted", $"{load.Jobs:N0}");
        Report.Figure("attempts that were lost or failed", $"{await cluster.SqlAsync("SELECT sum(failures) FROM tasks"):N0}");
        Report.Figure("the most for one task", $"{await cluster.SqlAsync("SELECT max(failures) FROM tasks")}");
        Report.Figure("time", $"{clock.Elapsed.TotalSeconds:F0} s");
        Report.Target("faults in the time", $"{inflicted.Count:N0}", inflicted.Count == count, $"{count:N0}");
        Report.Target("jobs or counts that are wrong", $"{wrong.Count}", wrong.Count == 0, "none");
    }

    /// <summary>Every kind once in a random order, again and again, so that a short run also has them all.</summary>
    private static IEnumerable<Fault> Shuffled(Random random)
    {
        while (true)
        {
            var kinds = Enum.GetValues<Fault>();
            random.Shuffle(kinds);
            foreach (var kind in kinds)
                yield return kind;
        }
    }
}
