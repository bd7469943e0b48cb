using System.Diagnostics;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers;

/// <summary>Solves problems in this process.</summary>
public static class Solver
{
    /// <summary>The names that <see cref="Problem.Algorithm"/> takes.</summary>
    public static IReadOnlyList<string> Algorithms { get; } = [.. Catalogue.All.Select(algorithm => algorithm.Name)];

    /// <summary>
    /// The ids in which a result's <see cref="Part.Sites"/> are positions: the instance's own, followed by its edges' if it covers those.
    /// </summary>
    public static IReadOnlyList<string> SiteIds(Instance instance, Result result) => EdgeSites.AsSolved(instance, result).Ids;

    /// <summary>Covers the instance's sites, and verifies the cover.</summary>
    /// <param name="threads">By default, one for each core.</param>
    /// <param name="progress">Called between rounds of a search, on the calling thread.</param>
    /// <param name="cancellationToken">Ends a search with its best cover so far. With none yet it throws, as a named algorithm does.</param>
    /// <exception cref="InputException">The problem has no meaning for the instance, or does not suit its algorithm.</exception>
    public static Result Solve(
        Instance instance, Problem problem, int? threads = null, Action<Progress>? progress = null, CancellationToken cancellationToken = default)
    {
        if (threads < 1)
            throw new InputException("The number of threads must be at least 1.");
        long started = Stopwatch.GetTimestamp();
        var context = new StepContext(Running.Solve.Prepare(instance, problem))
        {
            Threads = threads ?? Environment.ProcessorCount,
            Started = started,
            Stop = cancellationToken,
        };
        return LocalRunner.Run(context, Running.Solve.Run, progress) with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
    }
}
