using Polly;
using Polly.Retry;

namespace Coppice.Persistence.Sessions;

/// <summary>The retry policy for a database that is unavailable: exponential back-off with jitter, and no limit on the tries.</summary>
internal static class DatabaseRetry
{
    /// <summary>The jitter keeps a thousand workers from coming back to a restarted database at the same moment.</summary>
    private static readonly ResiliencePipeline Pipeline = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
    {
        ShouldHandle = new PredicateBuilder().Handle<Exception>(Database.IsUnavailable),
        MaxRetryAttempts = int.MaxValue,
        BackoffType = DelayBackoffType.Exponential,
        UseJitter = true,
        Delay = TimeSpan.FromMilliseconds(50),
        MaxDelay = TimeSpan.FromSeconds(2),
    }).Build();

    /// <summary>Calls until the database answers. The call must be safe to repeat.</summary>
    /// <param name="onFirstFailure">For a log line that says why the caller waits.</param>
    public static async Task<T> RunAsync<T>(
        Func<CancellationToken, Task<T>> call, CancellationToken cancellation, Action<Exception>? onFirstFailure = null) =>
        await Pipeline.ExecuteAsync(async token =>
        {
            try
            {
                return await call(token);
            }
            catch (Exception error) when (Database.IsUnavailable(error))
            {
                onFirstFailure?.Invoke(error);
                onFirstFailure = null;
                throw;
            }
        }, cancellation);
}
