namespace Coppice.ClusterBenchmarks;

/// <summary>Prints figures, and remembers whether any missed its target.</summary>
internal static class Report
{
    public static bool Missed { get; private set; }

    public static void Figure(string name, string value) => Console.WriteLine($"{name,-58} {value}");

    public static void Target(string name, string value, bool met, string target)
    {
        Missed |= !met;
        Figure(name, $"{value,-22} {(met ? "meets" : "MISSES")} {target}");
    }

    /// <summary>How many tasks have wanted a core in the last minute, since every figure depends on what else ran.</summary>
    public static void Load() => Figure("load average, cores", $"{File.ReadAllText("/proc/loadavg").Split(' ')[0]}, {Environment.ProcessorCount}");

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        long started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>The times of several runs in milliseconds, in rising order.</summary>
    public static async Task<double[]> SampleAsync(int runs, Func<Task> work)
    {
        double[] times = new double[runs];
        for (int run = 0; run < runs; run++)
            times[run] = 1000 * await SecondsAsync(work);
        return [.. times.Order()];
    }

    public static double Median(this IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);
}
