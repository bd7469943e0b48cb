using System.Runtime.InteropServices;
using Coppice.Formats;
using Coppice.Solvers;

namespace Coppice.Fuzzer;

/// <summary>
/// Fuzzes the readers from one folder of seeds, keeping each input that takes a new branch. An input must give an instance or
/// a refusal of one line, soon and without running out of memory. Time is processor time, so a busy machine changes nothing.
/// </summary>
internal sealed class Campaign(string seeds, string findings, int seed)
{
    private const int LargestKept = 128 << 10;

    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(5), Hung = TimeSpan.FromSeconds(60);

    private static readonly byte[] Stops = "id,x,y\na,3.0004,54.0001\nb,3.001,54\nc,5.11,52.1\n"u8.ToArray();

    private readonly Coverage coverage = new();
    private readonly Random random = new(seed);
    private readonly HashSet<string> faults = [];
    private long startedTicks;
    private int read;
    private volatile bool stopped;

    private static TimeSpan Now => Environment.CpuUsage.TotalTime;

    /// <summary>Runs until the budget is spent or the process is asked to end, and prints its figures.</summary>
    /// <returns>The number of different faults.</returns>
    public int Run(TimeSpan budget)
    {
        List<Specimen> corpus = [.. Directory.GetFiles(seeds).Order(StringComparer.Ordinal).Select(Specimen.Load)];
        var mutator = new Mutator(random);
        // If the process dies, as of a stack overflow, this file holds the input that killed it.
        using var current = File.OpenHandle(Path.Combine(findings, "current"), FileMode.Create, FileAccess.Write, options: FileOptions.DeleteOnClose);
        using var watchdog = new Timer(_ => StopIfHung(), null, Slow, Slow);
        using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = stopped = true);
        int inputs = 0;
        for (int first = corpus.Count; Now < budget && !stopped; inputs++)
        {
            var specimen = inputs < first ? corpus[inputs] : mutator.Mutate(corpus[random.Next(corpus.Count)], corpus[random.Next(corpus.Count)]);
            byte[] bytes = specimen.Pack();
            RandomAccess.Write(current, bytes, 0);
            RandomAccess.SetLength(current, bytes.Length);
            Try(bytes);
            if (coverage.Collect() && specimen.Size <= LargestKept && Now.Ticks - startedTicks < TimeSpan.TicksPerSecond / 10)
                corpus.Add(specimen);
        }
        Console.WriteLine(
            $"{Path.GetFileName(seeds)}: {Now.TotalSeconds:0} s, {inputs:N0} inputs, {read:N0} of them read, "
            + $"{coverage.Branches:N0} branches, {faults.Count} faults");
        return faults.Count;
    }

    private void StopIfHung()
    {
        if (Now.Ticks - Volatile.Read(ref startedTicks) > Hung.Ticks)
            Environment.FailFast($"{Path.Combine(findings, "current")} is never finished.");
    }

    private void Try(byte[] bytes)
    {
        // The options depend on the length, so that a saved input fails again.
        var options = (bytes.Length % 8) switch
        {
            0 => new ReadOptions { SkipBadRows = true },
            1 => new ReadOptions { Format = "nodes" },
            _ => new ReadOptions(),
        };
        Volatile.Write(ref startedTicks, Now.Ticks);
        string? fault = FaultOf(bytes, options) ?? (Now.Ticks - startedTicks > Slow.Ticks ? "It is slow." : null);
        if (fault is null || !faults.Add(string.Concat(fault.Split('\n').Take(3))))
            return;
        string path = Path.Combine(findings, $"fault-{faults.Count}");
        File.WriteAllBytes(path, bytes);
        Console.WriteLine($"{path} (skip bad rows: {options.SkipBadRows}, format: {options.Format}): {fault}");
    }

    private string? FaultOf(byte[] bytes, ReadOptions options)
    {
        try
        {
            var instance = InstanceReader.Read(new MemoryStream(bytes), "f", options);
            read++;

            // Whatever can serve as roads must take stops too. Any other instance is refused here.
            if (bytes.Length % 8 == 2)
                InstanceReader.Read(new MemoryStream(Stops), "stops", new ReadOptions { Roads = instance, SnapWithin = 1e9 });
            return instance.SiteCount == 0 || instance.Ids.Contains("") ? "The instance has no sites, or a blank id."
                : instance.Ids.Distinct().Count() < instance.SiteCount ? "The instance repeats an id."
                : instance.Warnings.Any(warning => warning.Any(char.IsControl)) ? "A warning is not one line."
                : null;
        }
        catch (InputException refusal)
        {
            return refusal.InnerException is OutOfMemoryException exhausted ? exhausted.ToString()
                : refusal.Message.Any(char.IsControl) ? $"The refusal is not one line.\n{refusal.StackTrace}"
                : null;
        }
        catch (Exception error)
        {
            return $"{error.GetType().Name}\n{error.StackTrace}";
        }
    }
}
