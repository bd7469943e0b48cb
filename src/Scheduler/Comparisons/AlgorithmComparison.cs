using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Persistence;
using Coppice.Persistence.Jobs;

namespace Coppice.Scheduler.Comparisons;

/// <summary>
/// How a batch's algorithms compare. A cover's ratio is its objective over the best lower bound that any job of the batch proved for
/// the same instance and problem, so every algorithm is measured against the same figure.
/// </summary>
internal sealed class AlgorithmComparison
{
    private readonly Questions questions = new();
    private readonly Dictionary<UInt128, double> bestBounds = [];
    private readonly Dictionary<string, AlgorithmScore> scores = [];

    /// <summary>The lowest mean ratio first, and those with none last.</summary>
    public IReadOnlyList<AlgorithmScore> Scores =>
        [.. scores.Values.OrderBy(score => score.MeanRatio ?? double.PositiveInfinity).ThenBy(score => score.Algorithm, StringComparer.Ordinal)];

    /// <summary>Of the jobs that have succeeded so far. It reads them once, and keeps under a hundred bytes for each.</summary>
    public static async Task<AlgorithmComparison> OfAsync(JobListing listing, JobRange batch, CancellationToken cancellation)
    {
        var comparison = new AlgorithmComparison();
        List<(UInt128 Question, AlgorithmScore Score, long Job, double Achieved)> covers = [];
        var filter = new JobFilter { Batch = batch, State = JobState.Succeeded };
        for (var page = new JobSlice([], HasEarlier: false, HasLater: true); page.HasLater;)
        {
            page = await listing.PageAsync(filter, page.Jobs is [.., var last] ? last.Id : null, before: null, JobRange.ChunkSize, cancellation);
            foreach (var job in page.Jobs)
            {
                if (job.Summary() is not { } summary)
                    continue;
                var (question, algorithm) = comparison.questions.Of(job.InstanceId, job.Problem);
                comparison.bestBounds[question] = Math.Max(comparison.bestBounds.GetValueOrDefault(question), summary.LowerBound);
                if (!comparison.scores.TryGetValue(algorithm, out var score))
                    comparison.scores[algorithm] = score = new AlgorithmScore(algorithm);
                score.Count(summary.Seconds, hasCover: Achieved(summary) is not null);
                if (Achieved(summary) is { } achieved)
                    covers.Add((question, score, job.Id, achieved));
            }
        }
        foreach (var (question, score, job, achieved) in covers)
        {
            if (Ratio(achieved, comparison.bestBounds[question]) is { } ratio)
                score.Add(job, ratio);
        }
        return comparison;
    }

    /// <summary>One job's place in the comparison. A figure is null where there is nothing to make it from.</summary>
    public (string Algorithm, double? BestLowerBound, double? Ratio, AlgorithmScore? Score) Of(JobInfo job)
    {
        var (question, algorithm) = questions.Of(job.Instance, job.Problem.GetRawText());
        double? bound = bestBounds.TryGetValue(question, out double best) ? best : null;
        double? ratio = job is { State: JobState.Succeeded, Summary: { } summary } && Achieved(summary) is { } achieved && bound is not null
            ? Ratio(achieved, best)
            : null;
        return (algorithm, bound, ratio, scores.GetValueOrDefault(algorithm));
    }

    /// <summary>A cover that weighs something has no ratio to a bound of zero.</summary>
    private static double? Ratio(double achieved, double bound) => achieved <= bound ? 1 : bound > 0 ? achieved / bound : null;

    private static double? Achieved(ResultSummary summary) => summary switch
    {
        { Count: 0 } => null,
        { Objective: ResultSummary.HeaviestObjective } => summary.MaxWeight,
        { Objective: ResultSummary.TotalObjective } => summary.TotalWeight,
        _ => summary.Count,
    };
}
