using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Schema;
using Coppice.Scheduler.Batches;
using Coppice.Solvers;

namespace Coppice.Scheduler.Routes;

/// <summary>Reads the headers and query values that many routes share, and refuses those that are malformed.</summary>
internal static class Parameters
{
    private const int DefaultLimit = 100;
    private const int LongestKey = 200;

    public const int MostItems = 1_000;

    public static string? IdempotencyKey(this HttpRequest request) => request.Headers[Api.IdempotencyHeader] switch
    {
        [] => null,
        [{ Length: > 0 and <= LongestKey } key] when !key.Any(char.IsControl) => key,
        _ => throw Refusal.Invalid(Api.IdempotencyHeader, $"Give one {Api.IdempotencyHeader}, of 1 to {LongestKey} characters."),
    };

    /// <summary>Null unless the request has an idempotency key.</summary>
    public static IdempotentRequest? Idempotency(this HttpRequest request, string bodyFingerprint = "") =>
        request.IdempotencyKey() is { } key
            ? new IdempotentRequest(key, $"{request.Path.ToUriComponent()}{request.QueryString} {bodyFingerprint}")
            : null;

    public static async Task<(T Body, IdempotentRequest? Idempotency)> ReadBodyAsync<T>(this HttpRequest request)
    {
        var (body, fingerprint) = await RequestBodies.ReadAsync<T>(request.Body, request.HttpContext.RequestAborted);
        return (body, request.Idempotency(fingerprint));
    }

    public static int Limit(int? limit) =>
        limit is < 1 or > MostItems
            ? throw Refusal.Invalid("limit", $"The limit must be from 1 to {MostItems}.")
            : limit ?? DefaultLimit;

    public static long? Cursor(string? cursor, Func<string, long?> parse) => string.IsNullOrEmpty(cursor)
        ? null
        : parse(cursor) ?? throw Refusal.Invalid("cursor", "The cursor must be the 'next' of the page before.");

    public static JobState? State(string? state)
    {
        var names = Enum.GetValues<JobState>().Select(value => value.Text());
        return string.IsNullOrEmpty(state) ? null
            : names.Contains(state) ? States.Parse<JobState>(state)
            : throw Refusal.Invalid("state", $"The state must be {Words.List(names, "or")}.");
    }
}
