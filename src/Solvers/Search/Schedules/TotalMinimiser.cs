using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Tuning;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Total;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// The schedule that lowers the total, for its own sake or once the count or the heaviest part is settled. It cools with soft limits,
/// under which load can pass through a part that is full, and hardens them as it goes. Long routes are then kicked and chained. It ends
/// cold, so that no move is left that would plainly shorten a part.
/// </summary>
internal sealed class TotalMinimiser<TLoad>(Annealer<TLoad> annealer, Incumbent<TLoad> best, Objective objective)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const double Forbidding = SearchParameters.Penalties.Forbidding;

    private readonly int maxParts = annealer.Context.Subproblem.Resources.MaxParts;

    public void Run(PhaseBudget budget)
    {
        annealer.CostByTravel();
        var coolings = budget.Share(1 - Math.Min(DescentShare, DescentMoves * annealer.SiteCount / (budget.MovesLeft + 1)));
        var chains = ChainSearch<TLoad>.For(annealer, SearchParameters.Chains.LeastSitesForTotal, coolings);
        while (coolings.Spent < 1)
        {
            var cycle = coolings.Share(1 / Math.Max(1, Math.Round(coolings.MovesLeft / annealer.SiteCount / MostMoves)));
            Restart(LeastPenalty);

            // Routes that chains have made for another objective would take far longer to find again after a cooling.
            if (chains is null || objective == Objective.Total || maxParts == 1)
                Cool(cycle.Share(chains is null ? 1 : 1 - SearchParameters.Chains.Share));
            if (chains is not null)
                Kick(chains, cycle.Share(1));
        }
        Descend(budget.Share(1));
    }

    /// <summary>Takes over what is shorter in some other covers, as far as the limits allow.</summary>
    public void Cross(ChainSearch<TLoad> chains, IEnumerable<List<Part>> others, PhaseBudget budget)
    {
        annealer.CostByTravel();
        Restart(Forbidding);
        foreach (var other in others)
            chains.Cross(other, budget);
        annealer.Penalties.FollowLoads();
        best.Offer();
    }

    /// <summary>Goes back to the best solution, and holds the search to its count or its heaviest part.</summary>
    private void Restart(double penaltyWeight)
    {
        best.Restore(penaltyWeight);
        annealer.Penalties.AimAt(objective == Objective.Heaviest && maxParts > 1 ? best.Value.Heaviest : double.PositiveInfinity);
        annealer.AllowParts(objective == Objective.Count ? annealer.PartCount : maxParts);
    }

    private void Cool(PhaseBudget budget)
    {
        double movesPerSite = budget.MovesLeft / annealer.SiteCount;
        double hottest = Math.Max(Coolest, Hottest * Math.Min(1, Math.Pow(movesPerSite / AmpleMoves, HeatExponent)));
        long stride = Math.Max(SearchParameters.Moves.Batch, (long)(annealer.SiteCount * Math.Min(Stride, movesPerSite / Updates)));
        for (double time; (time = budget.Spent) < 1;)
        {
            // Until the limits harden, a weight rises only as far as its part needs; after that none may stay low.
            double temperature = hottest * Math.Pow(Coolest / hottest, time), hardness = Math.Pow(time, Hardening);
            annealer.TryMoves(stride, temperature, budget);
            double least = LeastPenalty * Math.Pow(FinalPenalty / LeastPenalty, hardness);
            if (annealer.Penalties.Update(least, PenaltyRange * least).Parts == 0 || best.Value.Violation > 0)
                best.Offer();
        }
        annealer.Penalties.Update(Forbidding, Forbidding);
        best.Offer();
    }

    private void Kick(ChainSearch<TLoad> chains, PhaseBudget budget)
    {
        const double hottest = SearchParameters.Chains.Hottest, coolest = SearchParameters.Chains.Coolest;
        Harden();
        chains.Descend(budget);
        for (double time; (time = budget.Spent) < 1; Harden())
            chains.Kick(hottest * Math.Pow(coolest / hottest, time), budget);

        void Harden()
        {
            annealer.Penalties.Update(FinalPenalty, PenaltyRange * FinalPenalty);
            best.Offer();
        }
    }

    private void Descend(PhaseBudget budget)
    {
        Restart(Forbidding);
        while (budget.Spent < 1)
            annealer.TryMoves(annealer.SiteCount, 0, budget);
        annealer.Penalties.FollowLoads();
        best.Offer();
        best.Restore(Forbidding);
    }
}
