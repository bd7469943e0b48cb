using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Tuning;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Count;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// The schedule that saves parts. It cools with low penalty weights, so that load flows freely and the total falls, and eliminates a
/// part whenever few are overloaded. It then repairs: it chases the excess out, eliminates another part each time it succeeds, and
/// splits the worst part each time it stalls.
/// </summary>
/// <param name="floor">The number of parts at which to stop.</param>
internal sealed class CountMinimiser<TLoad>(Annealer<TLoad> annealer, Incumbent<TLoad> best, int floor)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const double Firm = SearchParameters.Penalties.Firm;

    private readonly CostEvaluator<TLoad> costs = annealer.Costs;
    private readonly EliminationChooser<TLoad> chooser = new(annealer);

    public bool IsDone => best.Value.Violation == 0 && best.Value.Count <= floor;

    public void Run(PhaseBudget budget)
    {
        Cool(budget.Share(CoolingShare));
        Repair(budget.Share(1));

        // A solution that is still overloaded may become a better cover than the best by splitting.
        while (annealer.PartCount < best.Value.Count && annealer.Restructuring.Split(costs.ExcessOf))
            best.Offer();
    }

    public void Repair(PhaseBudget budget)
    {
        double stallMoves = StallMoves * annealer.SiteCount / annealer.PartCount;

        // The excess when it last made progress, and when that was.
        double least = double.PositiveInfinity, sinceTime = 0;
        long sinceMoves = 0;
        int overloaded = annealer.PartCount;
        for (double time; (time = budget.Spent) < 1 && !IsDone;)
        {
            // Most moves go to the overloaded parts, and the rest make room elsewhere.
            double temperature = RepairHottest - RepairCooling * time;
            int moves = annealer.TryMovesWhereOverloaded(FocusedMoves, temperature, budget);
            annealer.TryMoves(Math.Max(FewestOtherMoves, moves * OtherMovesPercent / 100), temperature, budget);
            (overloaded, double excess) = Update(Firm, Math.Max(2 * Firm, RepairPenalty / (overloaded + 1)));

            // With two or more parts in hand there must be time to split back to a cover that is still a gain.
            bool late = annealer.PartCount < best.Value.Count - 1 && time - sinceTime > (1 - time) / (SplitsInHand + SplitsPerExcess * excess);
            bool progress = overloaded > 0 && excess < ProgressShare * least;
            if (overloaded == 0)
            {
                if (annealer.PartCount > floor && chooser.Eliminate(1) == 0)
                    return;
            }
            else if (!progress)
            {
                if (!late && budget.Moves - sinceMoves < stallMoves)
                    continue;
                Unstall();
            }
            least = progress ? excess : double.PositiveInfinity;
            sinceMoves = budget.Moves;
            sinceTime = time;
        }
    }

    private void Cool(PhaseBudget budget)
    {
        var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);

        // The share of the parts that are overloaded, smoothed.
        double overloadedShare = 1, last = 0, nextLook = FirstLook;
        for (double time; (time = budget.Spent) < 1 && !IsDone; last = time)
        {
            annealer.TryMoves(cooling.Stride(annealer.SiteCount), cooling.Temperature(time), budget);
            var (overloaded, excess) = Update(CoolingSchedule.LeastPenalty(time), CoolingSchedule.MostPenalty(time));
            overloadedShare += Math.Min(1, (time - last) * Smoothing) * ((double)overloaded / annealer.PartCount - overloadedShare);
            if (time > nextLook && time < LastLook)
            {
                nextLook = time + LookInterval;
                if (SplitStuck(StuckExcess + StuckTimesMean * excess / annealer.PartCount, StuckPenaltyShare * CoolingSchedule.MostPenalty(time)))
                    overloadedShare -= 1.0 / annealer.PartCount;
            }
            double room = BearableShare * (1 - Math.Pow(time, BearableDecline)) - overloadedShare;
            if (time < LastElimination && room > 0 && annealer.PartCount > floor)
            {
                int count = Math.Min(annealer.PartCount - floor, 1 + (int)(room * annealer.PartCount / (2 * PartsDisturbed)));
                chooser.Eliminate(count);
                overloadedShare += Math.Min(BearableShare, PartsDisturbed * count / annealer.PartCount);
            }
        }
    }

    private (int Overloaded, double Excess) Update(double least, double most)
    {
        var (overloaded, excess) = annealer.Penalties.UpdateWhilePacking(least, most);
        if (overloaded == 0 || best.Value.Violation > 0)
            best.Offer();
        return (overloaded, excess);
    }

    /// <summary>Far more excess than others have, at the top penalty weight, marks a part that has to bridge a gap: it needs to be two.</summary>
    private bool SplitStuck(double excess, double penaltyWeight) =>
        annealer.Restructuring.Split(part => costs[part].PenaltyWeight > penaltyWeight ? costs.ExcessOf(part) - excess : 0);

    /// <summary>A split after an elimination moves a part to where it is needed. A site that does not fit even alone needs company instead.</summary>
    private void Unstall()
    {
        if (annealer.PartCount > best.Value.Count && best.Value.Violation == 0)
            best.Restore(Firm);
        else if (!annealer.Restructuring.Split(part => costs.ExcessOf(part) * costs[part].PenaltyWeight))
            chooser.Eliminate(1);
    }
}
