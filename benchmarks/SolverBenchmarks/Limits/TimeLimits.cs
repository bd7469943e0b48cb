using System.Diagnostics;
using Coppice.Solvers;

namespace Coppice.SolverBenchmarks.Limits;

/// <summary>Whether large solves end on time, and soon after a cancel. Each runs on one thread, as it would in a worker's slot.</summary>
internal static class TimeLimits
{
    private const double LimitSeconds = 2, AllowedSeconds = 1.2 * LimitSeconds + 1, AllowedAfterCancel = 2;

    /// <summary>The cancels come at these moments in turn, so that they meet the first cover, the later constructions and the search.</summary>
    private static readonly double[] CancelMoments = [0, 0.4, 1.2];

    /// <param name="only">Runs only the combinations that have all these values, or any of these numbers.</param>
    /// <returns>Whether all were in time by the clock.</returns>
    public static bool Print(int nodes, string[] only)
    {
        var inputs = new LargeInputs(nodes);
        var chosen = Pairwise.Cover(Combination.Factors, values => new Combination(values).IsValid).Select(values => new Combination(values))
            .OrderBy(each => Array.IndexOf(Combination.Factors[0], each.Input)).ThenBy(each => each.Has("directed")).Index()
            .Where(each => only.All(each.Item.Has) || only.Contains($"{each.Index}"));
        Console.WriteLine("| | Combination | Parts | Solve, s | Its CPU | After a cancel, s | Its CPU | |\n|--:|---|--:|--:|--:|--:|--:|---|");
        bool allInTime = true;
        foreach (var (number, combination) in chosen)
        {
            Instance Fresh() => inputs.Make(combination);
            var problem = Prepare(combination, Fresh, inputs.Side(combination));
            var solve = Time(Fresh, problem with { TimeLimit = TimeSpan.FromSeconds(LimitSeconds) }, cancelAt: null);
            var cancel = Time(Fresh, problem with { TimeLimit = TimeSpan.FromHours(1) }, CancelMoments[number % CancelMoments.Length]);
            bool inTime = solve.Wall <= AllowedSeconds && cancel.Wall <= AllowedAfterCancel;
            allInTime &= inTime;
            Console.WriteLine($"| {number} | {combination} | {solve.Outcome} | {solve.Wall:0.00} | {solve.Cpu:0.00} "
                + $"| {cancel.Wall:0.00} | {cancel.Cpu:0.00} | {(inTime ? "" : "late")} |");
        }
        return allInTime;
    }

    private static Problem Prepare(Combination combination, Func<Instance> fresh, int side)
    {
        var instance = fresh();
        var problem = combination.On(instance, side);
        return combination.Has("start") && Solver.Solve(instance, problem with { TimeLimit = TimeSpan.FromTicks(1) }, 1) is { HasCover: true } earlier
            ? problem with { Start = Combination.Outdated(earlier, instance) }
            : problem;
    }

    /// <summary>The seconds from the start, or from the cancel if there is one.</summary>
    private static (string Outcome, double Wall, double Cpu) Time(Func<Instance> fresh, Problem problem, double? cancelAt)
    {
        var instance = fresh();
        GC.Collect();
        using var stop = new CancellationTokenSource();
        var (started, cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        stop.Token.Register(() => (started, cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime));
        if (cancelAt is { } seconds)
            stop.CancelAfter(TimeSpan.FromSeconds(seconds));
        string outcome = Solve(instance, problem, stop.Token);
        return (outcome, Stopwatch.GetElapsedTime(started).TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds);
    }

    private static string Solve(Instance instance, Problem problem, CancellationToken stop)
    {
        try
        {
            var result = Solver.Solve(instance, problem, threads: 1, cancellationToken: stop);
            return result.HasCover ? $"{result.Parts.Count}" : $"{result.Status}".ToLowerInvariant();
        }
        catch (OperationCanceledException)
        {
            return "cancelled";
        }
    }
}
