using System.Diagnostics;
using Polly;
using Polly.Retry;

namespace Coppice.Cli.Clients;

/// <summary>The server did not answer, or asked for the request to be sent later. The message is one line for the user.</summary>
internal sealed class ServerBusyException(string message, TimeSpan? retryAfter) : Exception(message)
{
    public TimeSpan? RetryAfter => retryAfter;
}

/// <summary>The retry policy for one request: exponential back-off with jitter, or the pause that the server asks for.</summary>
/// <param name="limit">How long to go on after the first failure.</param>
internal sealed class RequestRetry(Func<TimeSpan> limit, Action<string> onFirstFailure)
{
    private readonly Stopwatch failing = new();

    /// <exception cref="FailureException">The next try would come after the limit.</exception>
    public async Task<T> RunAsync<T>(Func<Task<T>> send) => await new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
    {
        ShouldHandle = new PredicateBuilder().Handle<ServerBusyException>(),
        MaxRetryAttempts = int.MaxValue,
        BackoffType = DelayBackoffType.Exponential,
        UseJitter = true,
        Delay = TimeSpan.FromMilliseconds(100),
        MaxDelay = TimeSpan.FromSeconds(5),
        DelayGenerator = retry => ValueTask.FromResult(AskedPause((ServerBusyException)retry.Outcome.Exception!)),
        OnRetry = retry => BeforePause(retry.Outcome.Exception!.Message, retry.RetryDelay),
    }).Build().ExecuteAsync(async _ => await send());

    /// <summary>Up to a quarter longer than was asked, so that clients who were turned away together do not return together.</summary>
    private static TimeSpan? AskedPause(ServerBusyException busy) =>
        busy.RetryAfter > TimeSpan.Zero ? busy.RetryAfter * (1 + Random.Shared.NextDouble() / 4) : null;

    private ValueTask BeforePause(string trouble, TimeSpan pause)
    {
        if (!failing.IsRunning)
            onFirstFailure(trouble);
        failing.Start();
        return failing.Elapsed + pause > limit() ? throw new FailureException(trouble) : ValueTask.CompletedTask;
    }
}
