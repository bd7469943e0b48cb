using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>
/// The schedule that saves parts. It cools with low prices, so that load flows freely and the total falls, and drops a part
/// whenever few are overloaded. It then presses: it chases the excess out, drops another part each time it succeeds, and
/// splits the worst part each time it stalls.
/// </summary>
/// <param name="floor">The number of parts at which to stop.</param>
internal sealed class CountMinimiser<TLoad>(Annealer<TLoad> annealer, Incumbent<TLoad> best, int floor)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const double CoolingShare = 0.7;

    /// <summary>A cooling with about this share of its parts overloaded can still be pressed into a cover.</summary>
    private const double BearableShare = 0.3;

    /// <summary>A dissolved part's load takes a while to spread over about this many others.</summary>
    private const double PartsDisturbed = 10;

    /// <summary>Pressing has stalled once the excess has not fallen in this many moves for each site of a part.</summary>
    private const double Patience = 5000;

    /// <summary>Shared among the overloaded parts, since a high price on all of them would only freeze the search.</summary>
    private const double PressingPrice = 300;

    private readonly CostEvaluator<TLoad> costs = annealer.CostEvaluator;
    private readonly PartEliminator<TLoad> dropper = new(annealer);

    public bool IsDone => best.ObjectiveValue.Overload == 0 && best.ObjectiveValue.Count <= floor;

    public void Run(PhaseBudget budget)
    {
        Cool(budget.Share(CoolingShare));
        Press(budget.Share(1));
        while (annealer.PartCount < best.ObjectiveValue.Count && annealer.Split(costs.ExcessOf))
            best.Offer();
    }

    private void Cool(PhaseBudget budget)
    {
        var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
        double overloadedShare = 1, last = 0, nextLook = 0.1;
        for (double time; (time = budget.Spent) < 1 && !IsDone; last = time)
        {
            annealer.Sweep(cooling.Stride(annealer.SiteCount), cooling.Temperature(time), budget);
            var (overloaded, excess) = Reprice(CoolingSchedule.LeastPrice(time), CoolingSchedule.MostPrice(time));
            overloadedShare += Math.Min(1, (time - last) * 50) * ((double)overloaded / annealer.PartCount - overloadedShare);

            if (time > nextLook && time < 0.9)
            {
                // Far more excess than others have, at the top price, marks a part that has to bridge a gap: it needs to be two.
                nextLook = time + 0.02;
                if (SplitStuck(0.1 + 3 * excess / annealer.PartCount, 0.95 * CoolingSchedule.MostPrice(time)))
                    overloadedShare -= 1.0 / annealer.PartCount;
            }

            double room = BearableShare * (1 - Math.Pow(time, 4)) - overloadedShare;
            if (time < 0.8 && room > 0 && annealer.PartCount > floor)
            {
                int count = Math.Min(annealer.PartCount - floor, 1 + (int)(room * annealer.PartCount / (2 * PartsDisturbed)));
                dropper.Drop(count);
                overloadedShare += Math.Min(BearableShare, PartsDisturbed * count / annealer.PartCount);
            }
        }
    }

    public void Press(PhaseBudget budget)
    {
        double patience = Patience * annealer.SiteCount / annealer.PartCount;
        var (least, sinceMoves, sinceTime, overloaded) = (double.PositiveInfinity, 0L, 0.0, annealer.PartCount);
        for (double time; (time = budget.Spent) < 1 && !IsDone;)
        {
            double temperature = 0.15 - 0.05 * time;
            int moves = annealer.SweepOverloaded(8, temperature, budget);
            annealer.Sweep(Math.Max(256, moves * 2 / 5), temperature, budget);
            (overloaded, double excess) = Reprice(CoolingSchedule.FirmPrice, Math.Max(2 * CoolingSchedule.FirmPrice, PressingPrice / (overloaded + 1)));

            // With two or more parts in hand there must be time to split back to a cover that is still a gain.
            bool late = annealer.PartCount < best.ObjectiveValue.Count - 1 && time - sinceTime > (1 - time) / (6 + 2 * excess);
            if (overloaded == 0)
            {
                if (annealer.PartCount > floor && dropper.Drop(1) == 0)
                    return;
                excess = double.PositiveInfinity;
            }
            else if (excess >= 0.9 * least)
            {
                if (!late && budget.Moves - sinceMoves < patience)
                    continue;
                Unstall();
                excess = double.PositiveInfinity;
            }
            (least, sinceMoves, sinceTime) = (excess, budget.Moves, time);
        }
    }

    private (int Overloaded, double Excess) Reprice(double least, double most)
    {
        var (overloaded, excess) = annealer.Reprice(least, most);
        if (overloaded == 0 || best.ObjectiveValue.Overload > 0)
            best.Offer();
        return (overloaded, excess);
    }

    private bool SplitStuck(double excess, double price) =>
        annealer.Split(part => costs[part].Price > price ? costs.ExcessOf(part) - excess : 0);

    /// <summary>A split after a drop moves a part to where it is needed. A site that does not fit even alone needs company instead.</summary>
    private void Unstall()
    {
        if (annealer.PartCount > best.ObjectiveValue.Count && best.ObjectiveValue.Overload == 0)
            best.Restore(CoolingSchedule.FirmPrice);
        else if (!annealer.Split(part => costs.ExcessOf(part) * costs[part].Price))
            dropper.Drop(1);
    }
}
