using Coppice.Contracts.Http;
using Coppice.Formats.Storage;
using Coppice.Formats.Writing;
using Coppice.Persistence;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Jobs;
using Coppice.Solvers;
using Coppice.Solvers.Problems;

namespace Coppice.Scheduler.Downloads;

/// <summary>Loads one job's result for writing or drawing.</summary>
internal sealed class JobResults(JobQueries jobs, InstanceCache<Instance> cache)
{
    /// <returns>The result or the best cover so far, with its instance; null while there is neither.</returns>
    public async Task<(Result Result, Instance Instance)?> FindAsync(JobInfo job, CancellationToken cancellation)
    {
        long id = Ids.ParseJob(job.Id)!.Value;
        if (!(await jobs.ResultsAsync([id], cancellation)).TryGetValue(id, out byte[]? data))
            return null;
        var result = ResultBlob.Read(data);
        var instance = (await cache.GetAsync([job.Instance], cancellation))[job.Instance].Value;
        return (result, Degrees.AsSolved(instance, result));
    }

    /// <exception cref="Refusal">The job has no cover.</exception>
    public async Task<Solved> CoverAsync(JobInfo job, CancellationToken cancellation) =>
        await FindAsync(job, cancellation) is ({ HasCover: true } result, var instance)
            ? new Solved(result, instance, job.Name)
            : throw new Refusal(StatusCodes.Status409Conflict, $"The job {job.Id} has no cover.");
}
