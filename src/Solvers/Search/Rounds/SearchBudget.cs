using Coppice.Solvers.Search.Annealing;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Rounds;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>How much search a problem asks for, and how that is shared among rounds.</summary>
/// <param name="Total">Seconds if it is timed, and otherwise moves.</param>
internal readonly record struct SearchBudget(double Total, bool IsTimed)
{
    public const int MovesPerIteration = 100;

    private const double DefaultSeconds = 5;

    public double Seconds => InSeconds(Total);

    private double PerSecond => IsTimed ? 1 : PhaseBudget.MovesPerSecond;

    public static SearchBudget Of(Problem problem) => problem.Iterations is { } iterations
        ? new SearchBudget((double)iterations * MovesPerIteration, IsTimed: false)
        : new SearchBudget(problem.TimeLimit?.TotalSeconds ?? DefaultSeconds, IsTimed: true);

    public double InSeconds(double amount) => amount / PerSecond;

    public double FromSeconds(double seconds) => seconds * PerSecond;

    /// <summary>Stops something after so many seconds. A repeatable run has no deadline, since the clock must not change its answer.</summary>
    public CancellationTokenSource Deadline(double seconds, CancellationToken stop)
    {
        var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        if (IsTimed && seconds <= 0)
            deadline.Cancel();
        else if (IsTimed)
            deadline.CancelAfter((int)Math.Min(int.MaxValue, 1000 * seconds));
        return deadline;
    }

    /// <summary>The length of the next round: the last takes most of what is left, the one before a fifth of that, and so on.</summary>
    /// <param name="sites">How many sites one branch has to search.</param>
    public double Round(double left, double sites)
    {
        double shortest = PerSecond * Math.Max(ShortestSeconds, LeastSecondsPerSite * sites);
        double length = Math.Min(left, PerSecond * LongestSeconds), used = Total - left;
        while (length / Growth >= Math.Max(shortest, 2 * used))
            length /= Growth;
        return length;
    }

    /// <summary>Whether what is left is too little for a further round.</summary>
    public bool IsSpent(double left) => left <= Math.Min(0.02 * Total, PerSecond);
}
