using Coppice.Solvers.Search.Annealing;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>How much search a problem asks for, and how that is shared among rounds.</summary>
/// <param name="Total">Seconds if it is timed, and otherwise moves.</param>
internal readonly record struct SearchBudget(double Total, bool IsTimed)
{
    public const int MovesPerIteration = 100;

    private const double DefaultSeconds = 5;

    /// <summary>A long cooling beats several short ones, so each round is this many times the last; the short ones are for early answers.</summary>
    private const double Growth = 5;

    private const double ShortestRoundSeconds = 0.04;
    private const double LongestRoundSeconds = 45;

    /// <summary>A shorter round would go on finding neighbours, and not on moves.</summary>
    private const double LeastSecondsPerSite = 1.5e-5;

    public double Seconds => InSeconds(Total);

    private double PerSecond => IsTimed ? 1 : PhaseBudget.MovesPerSecond;

    public static SearchBudget Of(Problem problem) => problem.Iterations is { } iterations
        ? new SearchBudget((double)iterations * MovesPerIteration, IsTimed: false)
        : new SearchBudget(problem.TimeLimit?.TotalSeconds ?? DefaultSeconds, IsTimed: true);

    public double InSeconds(double amount) => amount / PerSecond;

    /// <summary>The length of the next round: the last takes most of what is left, the one before a fifth of that, and so on.</summary>
    /// <param name="sites">How many sites one branch has to search.</param>
    public double Round(double left, double sites)
    {
        double shortest = PerSecond * Math.Max(ShortestRoundSeconds, LeastSecondsPerSite * sites);
        double length = Math.Min(left, PerSecond * LongestRoundSeconds), used = Total - left;
        while (length / Growth >= Math.Max(shortest, 2 * used))
            length /= Growth;
        return length;
    }

    /// <summary>Whether what is left is too little for a further round.</summary>
    public bool IsSpent(double left) => left <= Math.Min(0.02 * Total, PerSecond);
}
