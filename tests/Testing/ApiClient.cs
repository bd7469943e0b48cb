using System.Net;
using System.Net.Http.Json;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Coppice.Contracts;
using Coppice.Contracts.Http;

namespace Coppice.Testing;

/// <summary>The HTTP API as tests use it. Routes are relative to <c>/api/v1/</c>, unless they begin with a slash.</summary>
internal sealed class ApiClient(Uri server, string? key = null) : IDisposable
{
    public HttpClient Http { get; } = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false, UseCookies = false })
    {
        BaseAddress = new Uri(server, $"{Api.Root}/"),
        Timeout = Wait.Limit,
        DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
    };

    /// <param name="body">Content as it is, text as it is, or anything else as JSON.</param>
    public async Task<HttpResponseMessage> SendAsync(
        HttpMethod method, string route, object? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, route)
        {
            Content = body switch
            {
                null => null,
                HttpContent content => content,
                string text => new StringContent(text),
                _ => JsonContent.Create(body, options: Api.Json),
            },
        };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        return await Http.SendAsync(request);
    }

    /// <returns>Null if nothing answers.</returns>
    public async Task<HttpStatusCode?> StatusOfAsync(string route)
    {
        try
        {
            using var response = await SendAsync(HttpMethod.Get, route);
            return response.StatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    /// <summary>Asks again while the answer is 503, as a client should: a connection from before a fault fails when it is next used.</summary>
    public async Task<T> GetAsync<T>(string route) => await ReadAsync<T>(
        await Wait.ForAsync(() => SendAsync(HttpMethod.Get, route), response => response.StatusCode != HttpStatusCode.ServiceUnavailable));

    public Task<string> TextAsync(string route) => Http.GetStringAsync(route);

    public async Task<T> PostAsync<T>(string route, object? body = null, string? idempotencyKey = null) =>
        await ReadAsync<T>(
            await SendAsync(HttpMethod.Post, route, body, idempotencyKey is null ? [] : [(Api.IdempotencyHeader, idempotencyKey)]));

    /// <returns>The instance's id.</returns>
    public async Task<string> UploadAsync(byte[] file, string name = "points.csv", string options = "") =>
        (await PostAsync<InstanceInfo>($"instances?name={Uri.EscapeDataString(name)}{options}", new ByteArrayContent(file))).Id;

    public async Task<string> SubmitAsync(string instance, JsonElement problem, int? priority = null) =>
        (await PostAsync<Submitted>("jobs", new JobRequest(instance, problem, Priority: priority))).Id;

    public async Task<string> SubmitAsync(BatchRequest batch, string? idempotencyKey = null) =>
        (await PostAsync<Submitted>("batches", batch, idempotencyKey)).Id;

    public Task<JobInfo> JobAsync(string id) => GetAsync<JobInfo>($"jobs/{id}");

    public Task<BatchInfo> BatchAsync(string id) => GetAsync<BatchInfo>($"batches/{id}");

    public async Task<IReadOnlyList<TaskInfo>> TasksAsync(string job) => (await GetAsync<Page<TaskInfo>>($"jobs/{job}/tasks")).Items;

    public async Task<IReadOnlyList<WorkerInfo>> WorkersAsync() => (await GetAsync<Page<WorkerInfo>>("workers")).Items;

    public Task<JobInfo> JobEndAsync(string id) =>
        Wait.ForAsync(() => JobAsync(id), job => job.State is not (JobState.Queued or JobState.Running));

    public Task<BatchInfo> BatchEndAsync(string id, TimeSpan? limit = null) =>
        Wait.ForAsync(() => BatchAsync(id), batch => batch.Queued + batch.Running == 0, limit);

    public async IAsyncEnumerable<JsonElement> ResultsAsync(
        string batch, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        using var lines = new StreamReader(await Http.GetStreamAsync($"batches/{batch}/results?format=jsonl", cancellation));
        while (await lines.ReadLineAsync(cancellation) is { } line)
            yield return JsonElement.Parse(line);
    }

    public void Dispose() => Http.Dispose();

    private static async Task<T> ReadAsync<T>(HttpResponseMessage response)
    {
        using (response)
        {
            return response.IsSuccessStatusCode
                ? (await response.Content.ReadFromJsonAsync<T>(Api.Json))!
                : throw new HttpRequestException(
                    $"{response.RequestMessage?.RequestUri}: {await response.Content.ReadAsStringAsync()}", null, response.StatusCode);
        }
    }
}
