using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Rounds;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>Decides in which rounds the lower bound is worked on, and for how long.</summary>
internal sealed class BoundSchedule(Model asked)
{
    /// <summary>What it takes to set up the lower bounds again for each node; a smaller effort would be spent on that alone.</summary>
    private const double BoundSetupSeconds = 3e-7;

    private readonly SearchBudget budget = SearchBudget.Of(asked.Problem);

    /// <summary>If the bound has not risen, it rests until twice as much of the budget is used.</summary>
    public SearchState Tightened(SearchState state, BoundMemory memory) => state with
    {
        LowerBound = Math.Max(state.LowerBound, memory.Proved),
        Memory = memory,
        BoundDue = memory.Proved > state.LowerBound ? 0 : 2 * (budget.Total - state.Left),
    };

    /// <summary>The work on the bound that goes with a round, on so many threads; or null. A short first round is all for an answer.</summary>
    public BoundStep? StepFor(SearchState state, ObjectiveValue value, double length, int threads)
    {
        double achieved = value.Achieved(asked), gap = achieved > 0 ? 1 - state.LowerBound / achieved : 0;
        double most = asked.Objective == Objective.Total ? MostBoundShareForTotal
            : asked.Objective == Objective.Count && state.IsStalled ? MostBoundShareWhenStalled
            : MostBoundShare;
        double share = threads * Math.Clamp(BoundSharePerGap * gap, LeastBoundShare, most);
        double seconds = budget.InSeconds(length) * Math.Min(share, LongestBoundStep);
        bool isDue = (state.Round > 0 || budget.InSeconds(length) >= FirstRoundForBound) && budget.Total - state.Left + length >= state.BoundDue;
        return isDue && seconds > BoundSetupSeconds * asked.NodeCount ? new BoundStep(seconds, achieved) : null;
    }
}
