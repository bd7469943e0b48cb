using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;
using Coppice.Solvers.Search.Tuning;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Total;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// Gets rid of links across wide gaps, such as those between towns, which moves among near neighbours cannot undo: the part with the
/// link would have to shed all its sites on one side at once. So it cuts that part at the gap, eliminates a part to keep the count,
/// and repairs. The load that is left over then finds room in its own town, or crosses by a part that has to cross in any case.
/// </summary>
internal sealed class GapRemover<TLoad>(Annealer<TLoad> annealer, Incumbent<TLoad> best)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly SolutionState<TLoad> solution = annealer.Solution;
    private readonly EliminationChooser<TLoad> chooser = new(annealer);

    /// <summary>By site: how often the part with it has been cut to no gain.</summary>
    private readonly int[] failures = new int[annealer.SiteCount];

    public void Run(PhaseBudget budget)
    {
        if (best.Value.Violation > 0)
            return;
        for (int inVain = 0; inVain < GapTriesInARow && budget.Spent < 1 && solution.PartCount > 1 && Widest() is { } gap;)
        {
            int count = solution.PartCount, part = solution.PartOf(gap);
            var before = best.Value;
            if (annealer.Restructuring.Split(other => other == part ? 1 : 0) && chooser.Eliminate(1) == 1)
            {
                double moves = GapRepairMoves * annealer.SiteCount / Math.Sqrt(count);
                Repair(budget.Share(Math.Min(GapRepairShare, moves / (budget.MovesLeft + 1))));
            }
            budget.Count(annealer.SiteCount);
            bool gained = best.Value.Beats(before);
            failures[gap] += gained ? 0 : 1;
            inVain = gained ? 0 : inVain + 1;
            best.Restore(SearchParameters.Penalties.Firm);
        }
    }

    /// <summary>A site at the gap that is most worth a try; null if none is left that is wide enough.</summary>
    private int? Widest()
    {
        var (site, width) = Enumerable.Range(0, solution.PartCount).Select(solution.LongestLink)
            .Where(link => failures[link.Site] < GapTries)
            .Select(link => (link.Site, Width: link.Cost / (1 + failures[link.Site])))
            .DefaultIfEmpty().MaxBy(link => link.Width);
        return width > WideGap * annealer.TypicalLink ? site : null;
    }

    /// <summary>Chases the excess out at a low temperature, so that the rest of the cover stays nearly as short as it was.</summary>
    private void Repair(PhaseBudget budget)
    {
        for (int overloaded = 1; overloaded > 0 && budget.Spent < 1;)
        {
            int moves = annealer.TryMovesWhereOverloaded(4, GapTemperature, budget);
            annealer.TryMoves(Math.Max(SearchParameters.Moves.Batch, moves / 4), GapTemperature, budget);
            overloaded = annealer.Penalties.Update(SearchParameters.Penalties.Firm, SearchParameters.Count.RepairPenalty).Parts;
        }
        annealer.TryMoves(4L * annealer.SiteCount, 0, budget);
        annealer.Penalties.FollowLoads();
        best.Offer();
    }
}
