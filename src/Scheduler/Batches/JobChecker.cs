using Coppice.Formats.Problems;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Workers;
using Coppice.Scheduler.Instances;
using Coppice.Solvers;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;

namespace Coppice.Scheduler.Batches;

/// <summary>Checks every job of a request against its instance, so that a batch is refused before any of it is stored.</summary>
internal sealed class JobChecker(InstanceStore store, InstanceCache<Instance> cache, WorkerRegistry workers)
{
    private const int RememberedProblems = 10_000;

    /// <summary>Any worker has this much, so a smaller job costs no question about the workers.</summary>
    private const long SurelyFits = 16 << 20;

    /// <param name="place">How an error names the job at a position; null where there is only the one.</param>
    /// <param name="onlySuited">Whether to leave out each job that its named algorithm does not suit.</param>
    /// <exception cref="Refusal">For the first job that cannot be run.</exception>
    public async Task<List<NewJob>> CheckAsync(
        List<RequestedJob> jobs, Func<int, string>? place, CancellationToken cancellation, bool onlySuited = false)
    {
        var headers = (await store.HeadersAsync(jobs.Select(job => job.Instance).OfType<string>().Distinct(), cancellation))
            .ToDictionary(header => header.Id);
        await CheckMemoryAsync(headers.Values.MaxBy(JobEstimates.LeastMemory), cancellation);
        int unknown = jobs.FindIndex(job => job.Instance is null || !headers.ContainsKey(job.Instance));
        List<NewJob> accepted = new(jobs.Count);
        Dictionary<string, (Problem, string)> problems = [];
        int position = 0;
        try
        {
            foreach (var chunk in InstanceChunks.Split(jobs.Take(unknown < 0 ? jobs.Count : unknown), job => headers[job.Instance!]))
            {
                var instances = await cache.GetAsync(chunk.Select(job => job.Instance!), cancellation);
                foreach (var job in chunk)
                {
                    var header = headers[job.Instance!];
                    var (problem, text) = Read(job.Problem, problems);
                    var instance = instances.GetValueOrDefault(header.Id)?.Value ?? throw new MissingInstanceException(header.Id);
                    if (!onlySuited || problem.Algorithm == Problem.DefaultAlgorithm || Catalogue.Suits(Model.Of(instance, problem)))
                    {
                        Solve.Prepare(instance, problem);
                        accepted.Add(new NewJob(
                            Labels.Check(job.Name) ?? header.Name, header.Id, text, JobEstimates.Micros(header, problem),
                            JobEstimates.Memory(header)));
                    }
                    position++;
                }
            }
            return unknown < 0 ? accepted : throw Refusal.Invalid("instance", jobs[unknown].Instance is { } id
                ? $"There is no instance '{id}'. Upload the file to /instances, and give the id that comes back."
                : "'instance' is missing.");
        }
        catch (Exception error) when (place is not null && Refusal.Of(error) is { Status: StatusCodes.Status400BadRequest } refusal)
        {
            throw new Refusal(refusal.Status, $"{place(position)}: {refusal.Message}")
            {
                Job = position,
                Option = refusal.Option,
            };
        }
    }

    /// <summary>With no worker alive, as when they scale from zero, nothing is known and nothing is refused.</summary>
    private async Task CheckMemoryAsync(InstanceHeader? largest, CancellationToken cancellation)
    {
        long needed = largest is null ? 0 : JobEstimates.LeastMemory(largest);
        if (needed > SurelyFits && await workers.LargestMemoryAsync(cancellation) is { } limit && needed > limit)
        {
            throw Refusal.TooLarge($"Solving {largest!.Name} takes at least {WorkerMemory.Megabytes(needed)} of memory, "
                + $"and no worker may use more than {WorkerMemory.Megabytes(limit)}. {WorkerMemory.Advice}");
        }
    }

    /// <summary>The problem, and its text as it is stored.</summary>
    private static (Problem, string) Read(string? json, Dictionary<string, (Problem, string)> remembered)
    {
        if (remembered.TryGetValue(json ?? throw Refusal.Invalid("problem", "'problem' is missing."), out var known))
            return known;
        if (remembered.Count == RememberedProblems)
            remembered.Clear();
        var problem = ProblemJson.Read(json);
        string text = ProblemJson.Write(problem);
        return remembered[json] = (problem, text == json ? json : text);
    }
}
