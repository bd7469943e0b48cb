using System.Globalization;

namespace Coppice.ClusterBenchmarks;

/// <summary>What each part of a cluster has spent so far. Linux only.</summary>
internal static class Usage
{
    private const double TicksPerSecond = 100;

    public static async Task<Dictionary<string, double>> ReadAsync(Cluster cluster)
    {
        var processes = Directory.GetDirectories("/proc").Select(Stat).OfType<string[]>().ToList();
        string self = Environment.ProcessId.ToString(CultureInfo.InvariantCulture);
        // Fields of /proc/PID/stat: 0 the id, 1 the name, 3 the parent, 13 to 16 its own and its ended children's time.
        double Milliseconds(Func<string[], bool> root)
        {
            var roots = processes.Where(stat => stat[3] == self && root(stat)).Select(stat => stat[0]).ToHashSet();
            return processes.Where(stat => roots.Contains(stat[0]) || roots.Contains(stat[3]))
                .Sum(stat => stat[13..17].Sum(ticks => double.Parse(ticks, CultureInfo.InvariantCulture))) * 1000 / TicksPerSecond;
        }
        async Task<double> NumberAsync(string sql) => (double)(await cluster.SqlAsync($"SELECT CAST(({sql}) AS float8)"))!;
        return new()
        {
            ["PostgreSQL, CPU ms"] = Milliseconds(stat => stat[1] == "(postgres)"),
            ["RabbitMQ, CPU ms"] = Milliseconds(stat => stat[1] == "(beam.smp)"),
            ["scheduler, CPU ms"] = Milliseconds(stat => cluster.Schedulers.Exists(process => $"{process.Child.Id}" == stat[0])),
            ["workers, CPU ms"] = Milliseconds(stat => cluster.Workers.Exists(process => $"{process.Child.Id}" == stat[0])),
            ["write transactions"] = await NumberAsync("SELECT txid_current()"),
            ["write-ahead log, kB"] = await NumberAsync("SELECT (pg_current_wal_lsn() - '0/0') / 1000"),
        };
    }

    private static string[]? Stat(string directory)
    {
        try
        {
            return char.IsAsciiDigit(Path.GetFileName(directory)[0]) ? File.ReadAllText($"{directory}/stat").Split(' ') : null;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
