using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Sessions;
using Coppice.Solvers;

namespace Coppice.Scheduler;

/// <summary>A request that is not carried out, with the status to answer and one line that says why.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status => status;

    /// <summary>The position of the job at fault in its batch.</summary>
    public int? Job { get; init; }

    /// <summary>The field at fault, by its JSON name.</summary>
    public string? Option { get; init; }

    public int? RetryAfterSeconds { get; init; }

    public static Refusal Invalid(string option, string message) => new(StatusCodes.Status400BadRequest, message) { Option = option };

    public static Refusal TooLarge(string message) => new(StatusCodes.Status413PayloadTooLarge, message);

    public static Refusal NotFound(string noun, string id) => new(StatusCodes.Status404NotFound, $"There is no {noun} '{id}'.");

    /// <summary>What to tell the caller about an error; null if it is a fault of the server's.</summary>
    public static Refusal? Of(Exception error) => error switch
    {
        Refusal refusal => refusal,
        InputException input => new(StatusCodes.Status400BadRequest, input.Message) { Option = input.Option },
        MissingInstanceException => Invalid("instance", error.Message),
        KeyReusedException => new(StatusCodes.Status422UnprocessableEntity, error.Message),
        QueueFullException => new(StatusCodes.Status429TooManyRequests, error.Message) { RetryAfterSeconds = 30 },
        BadHttpRequestException bad => new(bad.StatusCode, bad.Message),
        _ when Outages.Of(error) is { } outage => new(StatusCodes.Status503ServiceUnavailable, $"{outage.Describe()} Try again shortly.")
        {
            RetryAfterSeconds = outage == Outage.DiskFull ? 30 : 2,
        },
        _ => null,
    };
}
