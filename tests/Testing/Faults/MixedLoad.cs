using System.Net;
using System.Text;
using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Formats;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Testing.Faults;

/// <summary>Submits batches of small, fanned-out and searching jobs as a careful client would, and audits what comes back.</summary>
internal sealed class MixedLoad(ApiClient api, int batchSize, double searchSeconds = 1)
{
    private const int Searching = 2, FannedOut = 2, SmallInstances = 20;

    private readonly Dictionary<string, Instance> instances = [];
    private readonly Dictionary<(string, string), JsonElement> localResults = [];
    private readonly List<(string Id, BatchJob[] Jobs)> accepted = [];
    private readonly Random random = new(1);
    private List<string> ids = [];

    public IEnumerable<string> Batches => accepted.Select(batch => batch.Id);

    public int Jobs => accepted.Count * batchSize;

    /// <summary>Submits one more batch, and resends it under the same key until it is accepted.</summary>
    /// <param name="first">Where the first try goes.</param>
    public async Task<string> SubmitAsync(ApiClient? first = null)
    {
        if (ids.Count == 0)
            ids = await UploadAsync();
        BatchJob[] jobs = [.. Enumerable.Range(0, batchSize).Select(index => index switch
        {
            < Searching => new BatchJob(ids[0], Samples.Search(random.Next(300, 600), searchSeconds)),
            < Searching + FannedOut => new BatchJob(ids[1], Samples.PathMinK(100 * random.Next(3, 8))),
            _ => new BatchJob(ids[2 + random.Next(SmallInstances)], Samples.PathMinK(10 * random.Next(30, 80))),
        })];
        random.Shuffle(jobs);
        string key = Guid.NewGuid().ToString();
        string? id = await Wait.ForAsync(async () =>
        {
            (var client, first) = (first ?? api, null);
            try
            {
                return await client.SubmitAsync(new BatchRequest { Jobs = jobs }, key);
            }
            catch (HttpRequestException error) when (error.StatusCode is null or HttpStatusCode.ServiceUnavailable)
            {
                return null;
            }
        }, answer => answer is not null);
        accepted.Add((id!, jobs));
        return id!;
    }

    /// <summary>Waits for every batch to end.</summary>
    /// <returns>All that is wrong with their counts and results.</returns>
    public async Task<List<string>> AuditAsync()
    {
        List<string> faults = [];
        foreach (var (id, jobs) in accepted)
        {
            var batch = await api.BatchEndAsync(id);
            if (batch.Total != jobs.Length || batch.Succeeded != jobs.Length)
                faults.Add($"The counts do not add up to {jobs.Length} that succeeded: {batch}");
            int index = 0;
            await foreach (var line in api.ResultsAsync(id))
            {
                if (Fault(line, jobs[index], index++) is { } fault)
                    faults.Add($"{line.GetProperty("id")}: {fault}");
            }
            if (index != jobs.Length)
                faults.Add($"{id} has {index} results for {jobs.Length} jobs.");
        }
        return faults;
    }

    private string? Fault(JsonElement line, BatchJob job, int index)
    {
        if (line.GetProperty("index").GetInt32() != index || line.GetProperty("state").GetString() != "succeeded")
            return $"it is out of place or {line.GetProperty("state")}. {line.GetProperty("error")}";
        var (result, instance, problem) = (line.GetProperty("result"), instances[job.Instance], ProblemJson.Read(job.Problem));
        var cover = CoverReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(result.GetRawText())), "result.json", problem, instance);
        if (Verifier.Check(instance, problem, cover) is [var violation, ..])
            return violation;
        if (problem.Algorithm == "auto")
            return null;
        var key = (job.Instance, job.Problem.GetRawText());
        if (!localResults.TryGetValue(key, out var local))
            localResults[key] = local = Results.SolveLocally(instance, job.Problem);
        return Results.AreSame(local, result) ? null : "its result differs from the local one.";
    }

    private async Task<List<string>> UploadAsync()
    {
        List<string> uploaded = [];
        foreach (int sites in (int[])[600, 2_500, .. Enumerable.Repeat(50, SmallInstances)])
        {
            byte[] file = Samples.Points(sites, seed: uploaded.Count);
            uploaded.Add(await api.UploadAsync(file));
            instances[uploaded[^1]] = Samples.Read(file);
        }
        return uploaded;
    }
}
