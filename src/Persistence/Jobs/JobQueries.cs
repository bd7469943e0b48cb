using System.Text.Json;
using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Jobs;

/// <summary>Reads jobs, their tasks and their results. Every list is a walk along an index from a cursor.</summary>
internal sealed class JobQueries(Database database, JobListing listing)
{
    public async Task<JobInfo?> FindAsync(long id, CancellationToken cancellation) =>
        (await DescribeAsync(await listing.FindAsync([id], cancellation), cancellation)).SingleOrDefault();

    /// <summary>A batch's jobs in their order, or all jobs with the newest first.</summary>
    /// <param name="cursor">The last job of the page before.</param>
    public async Task<Page<JobInfo>> ListAsync(long? batch, JobState? state, long? cursor, int limit, CancellationToken cancellation)
    {
        var filter = new JobFilter { Batch = batch is { } id ? JobRange.OfBatch(id, Api.MaxBatchJobs) : null, State = state };
        var (jobs, _, hasLater) = await listing.PageAsync(filter, after: cursor, before: null, limit, cancellation);
        return new(await DescribeAsync(jobs, cancellation), hasLater ? Ids.Job(jobs[^1].Id) : null);
    }

    /// <param name="cursor">The number of the last task of the page before.</param>
    public async Task<Page<TaskInfo>> TasksAsync(long job, int? cursor, int limit, CancellationToken cancellation) => Paging.Of(
        await database.QueryAsync($"""
            SELECT number, kind, state, worker, attempt, started_at, finished_at, error FROM tasks
            WHERE job_id = {job} AND number > {cursor ?? -1} ORDER BY number LIMIT {limit + 1}
            """,
            row => new TaskInfo(
                Ids.Task(job, row.Int()), row.Text(), States.Parse<TaskState>(row.Text()).Public(), row.TextOrNull(), row.Int(),
                row.TimeOrNull(), row.TimeOrNull(), row.TextOrNull()),
            cancellation),
        limit, task => task.Id);

    /// <summary>The result blobs of those jobs that have one.</summary>
    public async Task<Dictionary<long, byte[]>> ResultsAsync(IEnumerable<long> jobs, CancellationToken cancellation) =>
        (await database.QueryAsync(
            $"SELECT job_id, data FROM {Rows.OfIds(jobs)} JOIN results ON job_id = v.id",
            row => (row.Long(), row.Bytes()), cancellation)).ToDictionary();

    private async Task<List<JobInfo>> DescribeAsync(IReadOnlyList<JobRow> jobs, CancellationToken cancellation)
    {
        var ids = Rows.OfIds(jobs.Select(job => Ids.BatchOf(job.Id)));
        var batches = (await database.QueryAsync(
            $"SELECT v.id, CAST(listed AS integer), priority, created_at FROM {ids} JOIN batches ON batches.id = v.id",
            row => new BatchRow
            {
                Id = row.Long(),
                Listed = row.Int() == 1,
                Priority = row.Int(),
                CreatedAt = row.Time()
            }, cancellation))
            .ToDictionary(batch => batch.Id);
        return [.. jobs.Where(job => batches.ContainsKey(Ids.BatchOf(job.Id)))
            .Select(job => Describe(job, batches[Ids.BatchOf(job.Id)]))];
    }

    private static JobInfo Describe(JobRow job, BatchRow batch) => new()
    {
        Id = Ids.Job(job.Id),
        State = job.State,
        Name = job.Name,
        Batch = batch.Listed ? Ids.Batch(batch.Id) : null,
        Index = Ids.IndexOf(job.Id),
        Instance = job.InstanceId,
        Problem = JsonElement.Parse(job.Problem),
        Priority = batch.Priority,
        CreatedAt = batch.CreatedAt,
        StartedAt = job.StartedAt,
        FinishedAt = job.FinishedAt,
        Summary = job.Summary(),
        Error = job.Error,
    };
}
