using Coppice.Persistence.Instances;
using Coppice.Solvers;

namespace Coppice.Scheduler.Batches;

/// <summary>
/// Guesses whether a job is small enough to travel with others and run in one go. Workers correct a guess that is too low.
/// </summary>
internal static class JobEstimates
{
    private const int MostSites = 1_000;
    private const int MostBytes = 1 << 20;
    private const double MostMicros = 50_000;
    private const double MicrosPerJob = 100, MicrosPerSite = 5, MicrosPerIteration = 10;

    /// <returns>Null for a job that is not small.</returns>
    public static int? Micros(InstanceHeader instance, Problem problem)
    {
        double search = problem.Algorithm switch
        {
            "exact" => double.PositiveInfinity,
            Problem.DefaultAlgorithm => problem.TimeLimit?.TotalMicroseconds ?? problem.Iterations * MicrosPerIteration ?? double.PositiveInfinity,
            _ => 0,
        };
        double micros = MicrosPerJob + MicrosPerSite * instance.Sites + search;
        return instance is { Sites: <= MostSites, Size: <= MostBytes } && micros <= MostMicros ? (int)micros : null;
    }

    /// <summary>The instance, and as much again for the covers that a step builds.</summary>
    public static long Memory(InstanceHeader instance) => instance.Memory + 600L * instance.Sites;

    /// <summary>What no solve can do with less: the blob and the decoded instance side by side, and one cover.</summary>
    public static long LeastMemory(InstanceHeader instance) => 2 * instance.Size + 40L * instance.Sites;
}
