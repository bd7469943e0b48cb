namespace Coppice.Solvers.Graphs.Joins;

/// <summary>Ends an exact method after a count of steps, so that it gives up at the same place on every run; or when it is stopped.</summary>
/// <param name="seconds">About how long those steps take.</param>
internal sealed class WorkLimit(double seconds, CancellationToken stop)
{
    /// <summary>A step is a look at one edge, with its share of the work on a heap.</summary>
    private const double StepsPerSecond = 1.5e7;

    private double left = seconds * StepsPerSecond;

    public bool IsSpent => left < 0 || stop.IsCancellationRequested;

    public void Spend(long steps) => left -= steps;

    /// <summary>For work that is of use only if at least as much again can follow it.</summary>
    public bool TrySpend(long steps)
    {
        if (IsSpent || left < 2 * steps)
            return false;
        Spend(steps);
        return true;
    }
}
