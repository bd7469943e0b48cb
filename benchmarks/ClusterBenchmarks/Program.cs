using Coppice.ClusterBenchmarks;

(string Name, string Help, Func<Task> Run)[] benchmarks =
[
    ("throughput", "20,000 small jobs, beside bare MassTransit and bare Hangfire", Throughput.RunAsync),
    ("latency", "an idle cluster, a large submission, a job behind it, and a cancel", Latency.RunAsync),
    ("stopping", "a cancel and a higher priority, against a search of 100,000 sites", Stopping.RunAsync),
    ("scaling", "[SECONDS]: one search on one worker and on two", () => Scaling.RunAsync(seconds: Argument(1, 30))),
    ("long-runs", "five tours of 10,000 sites after 1, 10 and 100 s, on one worker and on two", LongRuns.RunAsync),
    ("ceiling", "[WORKERS]: one scheduler and 1,000 simulated workers", () => Ceiling.RunAsync(Argument(1, 1_000))),
    ("recovery", "from a failover or a silence until work goes on", Recovery.RunAsync),
    ("costs", "what one task costs each process", Costs.RunAsync),
    ("history", "a database that holds 1,000,000 jobs, beside an empty one", History.RunAsync),
    ("connections", "the connections that 50 workers and 2 schedulers use", Connections.RunAsync),
    ("faults", "[SEED [FAULTS [MINUTES]]]: 1,000 random faults over 1,000,000 jobs or more",
        () => FaultRun.RunAsync(seed: Argument(1, 1), count: Argument(2, 1_000), minutes: Argument(3, 600))),
];
if (Array.Find(benchmarks, benchmark => benchmark.Name == args.FirstOrDefault()).Run is not { } run)
{
    Console.Error.WriteLine("Name a benchmark:");
    Array.ForEach(benchmarks, benchmark => Console.Error.WriteLine($"  {benchmark.Name,-12} {benchmark.Help}"));
    return 2;
}
Report.Load();
await run();
Report.Load();
return Report.Missed ? 1 : 0;

int Argument(int position, int otherwise) => position < args.Length ? int.Parse(args[position], null) : otherwise;
