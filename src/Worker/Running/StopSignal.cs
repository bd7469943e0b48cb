using Coppice.Persistence.Tasks;

namespace Coppice.Worker.Running;

/// <summary>Asks one task's step to end early, and says why.</summary>
internal sealed class StopSignal(CancellationTokenSource source)
{
    public CancellationToken Token => source.Token;

    /// <summary>Null until it is asked to.</summary>
    public StopReason? Reason { get; private set; }

    public void Stop(StopReason reason)
    {
        Reason ??= reason;
        source.Cancel();
    }
}
