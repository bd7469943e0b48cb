using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>The time that a first cover still gets after a stop, so that a solve which is cancelled early mostly has something to return.</summary>
internal sealed class Grace : IDisposable
{
    /// <summary>With no more nodes than this, the first cover is always finished.</summary>
    public const int AlwaysFinishedUpTo = 5000;

    private const int Milliseconds = 750;

    private readonly CancellationTokenSource over = new();
    private readonly CancellationTokenRegistration onStop;

    public Grace(Model model, CancellationToken stop)
    {
        if (model.NodeCount > AlwaysFinishedUpTo)
            onStop = stop.Register(() => over.CancelAfter(Milliseconds));
    }

    public CancellationToken Over => over.Token;

    public void Dispose()
    {
        onStop.Dispose();
        over.Dispose();
    }
}
