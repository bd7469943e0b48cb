using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>
/// The schedule that makes the heaviest of a given number of parts light. It cools under a ceiling that it keeps between
/// the mean part and the heaviest, so the heaviest is always paying a price. It then presses as <see cref="CountMinimiser{TLoad}"/>
/// does, which moves whole parts to the clusters that need them.
/// </summary>
/// <param name="floor">The heaviest weight, in the ledger's units, at which to stop.</param>
internal sealed class HeaviestMinimiser<TLoad>(Annealer<TLoad> annealer, Incumbent<TLoad> best, int parts, double floor)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const double CoolingShare = 0.6;

    /// <summary>How far below the heaviest part the ceiling of an attempt lies, as a share of it.</summary>
    private const double FirstStep = 0.015, LongestStep = 0.05;

    private readonly CostEvaluator<TLoad> costs = annealer.CostEvaluator;
    private readonly PartEliminator<TLoad> dropper = new(annealer);

    public bool IsDone => best.ObjectiveValue.Heaviest <= floor;

    public void Run(PhaseBudget budget)
    {
        Cool(budget.Share(CoolingShare));
        Press(budget.Share(1));
    }

    private void Cool(PhaseBudget budget)
    {
        UseEveryPart();
        var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
        double nextLook = 0.02;
        for (double spent; (spent = budget.Spent) < 1 && !IsDone;)
        {
            // The last fifth goes on cooling, with prices that rise until they even the parts out.
            double time = spent / 0.8, steep = Math.Pow(10, Math.Max(0, time - 1) * 4);
            var (lightest, mean, heaviest) = Loads();
            annealer.AimAt(Math.Max(floor, mean + (heaviest - mean) * spent / 2));
            annealer.Sweep(cooling.Stride(annealer.SiteCount) / 4, cooling.Temperature(time), budget);
            annealer.Reprice(CoolingSchedule.LeastPrice(Math.Min(1, time)) * steep, CoolingSchedule.MostPrice(time) * steep);
            best.Offer();

            // Load does not flow across wide gaps. Where it has left a part light, that part is of more use by the heaviest.
            if (spent > nextLook && spent < 0.5 && lightest < 0.7 * heaviest && heaviest > 1.02 * floor)
            {
                nextLook = spent + 0.02;
                dropper.Drop(1);
                UseEveryPart();
            }
        }
    }

    /// <summary>Each attempt starts from the best, and treats a ceiling a little below its heaviest part as a bound.</summary>
    private void Press(PhaseBudget budget)
    {
        for (double step = FirstStep; budget.Spent < 1 && !IsDone;)
        {
            best.Restore(CoolingSchedule.FirmPrice);
            annealer.AimAt(Math.Max(floor, best.ObjectiveValue.Heaviest * (1 - step)));
            var fewer = new CountMinimiser<TLoad>(annealer, new Incumbent<TLoad>(annealer, parts: null), parts);
            var attempt = budget.Share(Math.Max(0.3, 0.1 / (1 - budget.Spent)));
            fewer.Press(attempt);
            best.Offer();
            if (attempt.Moves == 0)
                return;
            step = fewer.IsDone ? Math.Min(1.5 * step, LongestStep) : step / 2;
        }
    }

    private void UseEveryPart()
    {
        while (annealer.PartCount < parts && annealer.Split(part => costs[part].Load.Main))
            best.Offer();
    }

    private (double Lightest, double Mean, double Heaviest) Loads()
    {
        var (lightest, total, heaviest) = (double.PositiveInfinity, 0.0, 0.0);
        foreach (ref readonly var account in costs.Accounts)
            (lightest, total, heaviest) = (Math.Min(lightest, account.Load.Main), total + account.Load.Main, Math.Max(heaviest, account.Load.Main));
        return (lightest, total / costs.Count, heaviest);
    }
}
