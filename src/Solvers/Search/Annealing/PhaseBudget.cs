using System.Diagnostics;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>How much search there is to spend: seconds, or for a repeatable run a number of moves.</summary>
internal sealed class PhaseBudget(double amount, bool timed, CancellationToken stop, PhaseBudget? whole = null)
{
    /// <summary>About how many moves one core tries in a second. It only sizes schedules; the clock ends them.</summary>
    public const double MovesPerSecond = 1.5e7;

    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>The moves tried so far.</summary>
    public long Moves { get; private set; }

    /// <summary>From zero to one, and one as soon as the search is told to stop.</summary>
    public double Spent => stop.IsCancellationRequested || amount <= 0 ? 1 : Math.Min(1, Used / amount);

    /// <summary>About how many moves are left.</summary>
    public double MovesLeft => Math.Max(0, amount - Used) * (timed ? MovesPerSecond : 1);

    private double Used => timed ? Stopwatch.GetElapsedTime(started).TotalSeconds : Moves;

    public void Count(long moves)
    {
        Moves += moves;
        whole?.Count(moves);
    }

    /// <summary>A budget for a share of what is left of this one.</summary>
    public PhaseBudget Share(double share) => new((amount - Used) * Math.Min(1, share), timed, stop, this);
}
