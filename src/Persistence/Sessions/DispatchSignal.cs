namespace Coppice.Persistence.Sessions;

/// <summary>
/// Wakes the dispatcher: there may be a task to send, or room to send it. Signals that come faster than they are heard count as one.
/// </summary>
internal sealed class DispatchSignal : IDisposable
{
    private readonly SemaphoreSlim signalled = new(0);

    public void Signal()
    {
        if (signalled.CurrentCount == 0)
            signalled.Release();
    }

    /// <summary>Ends at a signal, or at the timeout.</summary>
    public Task WaitAsync(TimeSpan timeout, CancellationToken cancellation) => signalled.WaitAsync(timeout, cancellation);

    public void Dispose() => signalled.Dispose();
}
