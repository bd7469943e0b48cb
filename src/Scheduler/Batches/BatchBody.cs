using System.Collections.ObjectModel;
using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Solvers;

namespace Coppice.Scheduler.Batches;

/// <summary>
/// A <see cref="BatchRequest"/> as the server reads it: a listed job shrinks to three shared strings as soon as it is parsed.
/// </summary>
internal sealed record BatchBody(string? Name, int? Priority, DateTimeOffset? StartAt, ListedJobs? Jobs, Sweep? Sweep);

/// <summary>A job that has been read but not checked.</summary>
internal readonly record struct RequestedJob(string? Instance, string? Problem, string? Name)
{
    public static RequestedJob Of(string? instance, JsonElement problem, string? name)
    {
        try
        {
            return new(instance, problem.ValueKind == JsonValueKind.Undefined ? null : problem.GetRawText(), name);
        }
        catch (InvalidOperationException)
        {
            throw Refusal.Invalid("problem", "A problem holds text that is not valid UTF-8.");
        }
    }
}

/// <summary>
/// The collection that the deserialiser fills. Each item goes to <see cref="Requested"/>, and leaves a null in its place.
/// </summary>
internal sealed class ListedJobs : Collection<BatchJob?>
{
    private readonly HashSet<string> shared = [];

    public List<RequestedJob> Requested { get; } = [];

    protected override void InsertItem(int index, BatchJob? item)
    {
        if (Count == Api.MaxBatchJobs)
            throw Refusal.TooLarge($"A batch may have up to {Words.Count(Api.MaxBatchJobs, "job")}.");
        var job = item is null ? default : RequestedJob.Of(item.Instance, item.Problem, item.Name);
        Requested.Add(new RequestedJob(Intern(job.Instance), Intern(job.Problem), Intern(job.Name)));
        base.InsertItem(index, null);
    }

    private string? Intern(string? text) =>
        text is null || shared.Add(text) || !shared.TryGetValue(text, out string? first) ? text : first;
}
