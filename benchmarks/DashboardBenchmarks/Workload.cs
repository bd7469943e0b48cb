using System.Net.Http.Json;
using System.Text.Json;

namespace Coppice.DashboardBenchmarks;

/// <summary>Gives a server its work through the public API.</summary>
/// <param name="size">How many jobs a batch has.</param>
internal sealed class Workload(HttpClient http, int size)
{
    private const int SmallSites = 50, Schedules = 20;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    public async Task<string> UploadStopsOnRoadsAsync(int stops)
    {
        string roads = await PostAsync("instances?name=roads.geojson&input-format=roads", new StringContent(Inputs.Roads(stops)));
        return await PostAsync($"instances?name=stops.csv&roads={roads}", new StringContent(Inputs.Stops(stops)));
    }

    /// <returns>The id of a job that has succeeded.</returns>
    public async Task<string> SolveAsync(string instance, int stopsInPart)
    {
        var problem = new { shape = "path", bounds = new { sites = stopsInPart }, timeLimitSeconds = 0 };
        string id = await PostAsync("jobs", JsonContent.Create(new { instance, problem }));
        var job = await UntilAsync($"jobs/{id}", job => job.GetProperty("finishedAt").ValueKind != JsonValueKind.Null);
        return job.GetProperty("state").ValueEquals("succeeded") ? id : throw new InvalidOperationException($"A job did not succeed: {job}");
    }

    /// <summary>Returns once some of its jobs have succeeded. A sweep is the costliest kind of batch to show, since it has charts.</summary>
    public async Task<string> StartSweepAsync()
    {
        string id = await PostAsync("batches", JsonContent.Create(await SweepAsync(new { algorithm = "path-min-k" }, size)));
        await UntilAsync($"batches/{id}", batch => batch.GetProperty("succeeded").GetInt32() > 0);
        return id;
    }

    /// <summary>Runs a batch in which every job fails, because the cover that it starts from is of other sites.</summary>
    public async Task<string> FailBatchAsync()
    {
        var problem = JsonElement.Parse("""{"iterations": 1, "start": {"parts": [{"sites": ["absent"], "edges": []}]}}""");
        string id = await PostAsync("batches", JsonContent.Create(await SweepAsync(problem, size)));
        var batch = await WaitForEndAsync(id);
        return batch.GetProperty("failed").GetInt32() == size ? id : throw new InvalidOperationException($"Not every job failed: {batch}");
    }

    /// <summary>They fire on leap days only.</summary>
    public async Task AddSchedulesAsync()
    {
        object batch = await SweepAsync(new { algorithm = "path-min-k" }, jobs: 10);
        for (int minute = 0; minute < Schedules; minute++)
            await PostAsync("schedules", JsonContent.Create(new { cron = $"{minute} 0 29 2 *", batch }));
    }

    public Task CancelAsync(string batch) => PostAsync($"batches/{batch}/cancel", body: null);

    public async Task<bool> HasEndedAsync(string batch) => HasEnded(await GetAsync($"batches/{batch}"));

    public Task<JsonElement> WaitForEndAsync(string batch) => UntilAsync($"batches/{batch}", HasEnded);

    /// <summary>A map leaves its roads out if they are too many, and would then be quicker than it should.</summary>
    public async Task<int> CountRoadsDrawnAsync(string job)
    {
        var drawing = await http.GetFromJsonAsync<JsonElement>($"/drawings/jobs/{job}");
        int roads = drawing.GetProperty("sites").GetProperty("roads").GetArrayLength();
        return roads > 0 ? roads : throw new InvalidOperationException("The map has no roads.");
    }

    private static bool HasEnded(JsonElement batch) => batch.GetProperty("queued").GetInt32() + batch.GetProperty("running").GetInt32() == 0;

    private async Task<object> SweepAsync(object problem, int jobs)
    {
        string[] instances = [await PostAsync("instances?name=points.csv", new StringContent(Inputs.Points(SmallSites)))];
        return new { sweep = new { instances, problem, bounds = Enumerable.Range(0, jobs).Select(index => 200 + 2000.0 * index / jobs) } };
    }

    private async Task<JsonElement> UntilAsync(string route, Func<JsonElement, bool> holds)
    {
        for (; ; await Task.Delay(Poll))
        {
            if (await GetAsync(route) is var answer && holds(answer))
                return answer;
        }
    }

    private Task<JsonElement> GetAsync(string route) => http.GetFromJsonAsync<JsonElement>($"/api/v1/{route}");

    private async Task<string> PostAsync(string route, HttpContent? body)
    {
        using var response = await http.PostAsync($"/api/v1/{route}", body);
        var answer = await response.Content.ReadFromJsonAsync<JsonElement>();
        return response.IsSuccessStatusCode ? answer.GetProperty("id").GetString()! : throw new InvalidOperationException($"{route}: {answer}");
    }
}
