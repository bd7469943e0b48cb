using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Coppice.SolverBenchmarks;
using Coppice.SolverBenchmarks.Limits;

switch (args)
{
    case ["routing", var folder, .. var rest] when rest.Length <= 2:
        double seconds = rest.Length > 1 ? double.Parse(rest[1], CultureInfo.InvariantCulture) : 10;
        Comparison.Print(rest.Length > 0 ? Question.Listed(folder, rest[0]) : Question.OnEveryFile(folder), seconds);
        return 0;
    case ["totals", var folder, var table, .. var rest] when rest.Length <= 1:
        TotalsComparison.Print(folder, table, rest.Length > 0 ? double.Parse(rest[0], CultureInfo.InvariantCulture) : 10);
        return 0;
    case ["limits", var nodes, .. var only]:
        return TimeLimits.Print(int.Parse(nodes, CultureInfo.InvariantCulture), only) ? 0 : 1;
    case ["kernels", .. var options]:
        var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance);
        return BenchmarkRunner.Run<Kernels>(DefaultConfig.Instance.AddJob(job), options).HasCriticalValidationErrors ? 1 : 0;
    default:
        Console.Error.WriteLine("""
            Usage: routing FOLDER [TABLE [SECONDS]]    Coppice beside OR-Tools, on the table's rows or else on every file
                   totals FOLDER TABLE [SECONDS]       their totals against the records in the table
                   limits NODES [VALUE|NUMBER...]      whether large solves end on time, and soon after a cancel
                   kernels [OPTIONS]                   the hot loops, with BenchmarkDotNet's options
            """);
        return 2;
}
