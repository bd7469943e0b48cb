using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary>
/// Calls the HTTP API, and tries again while the server is away or busy. That is safe for every call: an instance is
/// stored under its content, and every other POST carries the same idempotency key each time.
/// </summary>
/// <param name="retryLimit">How long to keep trying one call; by default briefly until the server has answered once.</param>
internal sealed class ApiClient(Uri server, string? key, TimeSpan? retryLimit, Terminal terminal) : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        AutomaticDecompression = DecompressionMethods.All,
        ConnectTimeout = TimeSpan.FromSeconds(15),
        UseProxy = !server.IsLoopback,
    })
    {
        Timeout = TimeSpan.FromMinutes(10),
    };

    private bool hasAnswered;

    public string Address { get; } = server.GetLeftPart(UriPartial.Path).TrimEnd('/');

    /// <summary>The route of a job, batch or schedule, which its id's first letter tells apart.</summary>
    public static string RouteOf(string id) => (id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_') ? id : "") switch
    {
        ['j', _, ..] => $"jobs/{id}",
        ['b', _, ..] => $"batches/{id}",
        ['s', _, ..] => $"schedules/{id}",
        _ => throw new InputException($"'{id}' is not the id of a job (j...), a batch (b...) or a schedule (s...)."),
    };

    public Task<T> GetAsync<T>(string route) => SendAsync(HttpMethod.Get, route, ReadAsync<T>);

    public Task<T> PostAsync<T>(string route, Func<HttpContent>? body = null, string? idempotencyKey = null) =>
        SendAsync(HttpMethod.Post, route, ReadAsync<T>, body, idempotencyKey ?? Guid.NewGuid().ToString());

    /// <param name="read">Uses the answer. If the connection breaks meanwhile, it is called again with a new one.</param>
    /// <param name="body">Makes the body afresh for each try.</param>
    public async Task<T> SendAsync<T>(
        HttpMethod method, string route, Func<HttpContent, Task<T>> read, Func<HttpContent>? body = null,
        string? idempotencyKey = null)
    {
        var retry = new RequestRetry(
            limit: () => retryLimit ?? TimeSpan.FromSeconds(hasAnswered ? 600 : 2),
            onFirstFailure: trouble =>
            {
                if (hasAnswered)
                    terminal.Tell($"{trouble} Trying again.");
            });
        return await retry.RunAsync(async () =>
        {
            using var request = Request(method, route, body?.Invoke(), idempotencyKey);
            return await SendOnceAsync(request, read);
        });
    }

    public async Task<T> ReadAsync<T>(HttpContent content)
    {
        try
        {
            return await content.ReadFromJsonAsync<T>(Api.Json) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new FailureException($"{Address} does not answer as a Coppice server does.", error);
        }
    }

    public void Dispose() => http.Dispose();

    /// <exception cref="ServerBusyException">The same request may work later.</exception>
    private async Task<T> SendOnceAsync<T>(HttpRequestMessage request, Func<HttpContent, Task<T>> read)
    {
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            hasAnswered = true;
            if (response.IsSuccessStatusCode)
                return await read(response.Content);
            string detail = await DetailAsync(response);
            throw (int)response.StatusCode is 408 or 429 or 502 or 503 or 504
                ? new ServerBusyException(detail, response.Headers.RetryAfter?.Delta)
                : Refusal(response.StatusCode, detail);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or TaskCanceledException)
        {
            string advice = hasAnswered ? "" : " Start one with 'coppice serve', or give --server.";
            throw new ServerBusyException($"No answer from {Address}: {error.GetBaseException().Message.TrimEnd('.')}.{advice}", null);
        }
    }

    private static async Task<string> DetailAsync(HttpResponseMessage response)
    {
        string fallback = $"The server answered {(int)response.StatusCode} {response.ReasonPhrase}.";
        try
        {
            return (await response.Content.ReadFromJsonAsync<Details>(Api.Json))?.Detail ?? fallback;
        }
        catch (JsonException)
        {
            return fallback;
        }
    }

    private Exception Refusal(HttpStatusCode status, string detail) => (int)status switch
    {
        400 or 404 or 413 or 415 or 422 => new InputException(detail),
        401 => new FailureException(key is null
            ? "The server needs an API key: set COPPICE_API_KEY or give --api-key."
            : "The server does not accept this API key."),
        _ => new FailureException(detail),
    };

    private HttpRequestMessage Request(HttpMethod method, string route, HttpContent? body, string? idempotencyKey)
    {
        var request = new HttpRequestMessage(method, $"{Address}{Api.Root}/{route}") { Content = body };
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        // A refusal then arrives before a large body is sent, and not as a broken connection.
        request.Headers.ExpectContinue = body?.Headers.ContentLength > 1 << 16;
        if (idempotencyKey is not null)
            request.Headers.Add(Api.IdempotencyHeader, idempotencyKey);
        return request;
    }

    private sealed record Details(string? Detail);
}
