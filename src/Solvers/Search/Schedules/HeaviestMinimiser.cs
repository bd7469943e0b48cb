using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Tuning;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Heaviest;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// The schedule that makes the heaviest of a given number of parts light. It cools under a ceiling that it keeps between the mean part
/// and the heaviest, so the heaviest is always paying a penalty. It then lowers a ceiling step by step, and repairs under each as
/// <see cref="CountMinimiser{TLoad}"/> does, which moves whole parts to the clusters that need them.
/// </summary>
/// <param name="floor">The heaviest weight, in the cost evaluator's units, at which to stop.</param>
internal sealed class HeaviestMinimiser<TLoad>(Annealer<TLoad> annealer, Incumbent<TLoad> best, int parts, double floor)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly CostEvaluator<TLoad> costs = annealer.Costs;
    private readonly EliminationChooser<TLoad> chooser = new(annealer);

    public bool IsDone => best.Value.Heaviest <= floor;

    public void Run(PhaseBudget budget)
    {
        Cool(budget.Share(CoolingShare));
        LowerCeiling(budget.Share(1));
    }

    private void Cool(PhaseBudget budget)
    {
        UseEveryPart();
        var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
        double nextLook = LookInterval;
        for (double spent; (spent = budget.Spent) < 1 && !IsDone;)
        {
            // The last fifth goes on cooling, with penalty weights that rise tenfold and so even the parts out.
            double time = spent / ColdAt, steep = Math.Pow(10, Math.Max(0, time - 1) * Steepening);
            var (lightest, mean, heaviest) = Loads();
            annealer.Penalties.AimAt(Math.Max(floor, mean + (heaviest - mean) * spent / 2));
            annealer.TryMoves(cooling.Stride(annealer.SiteCount) / UpdatesPerStride, cooling.Temperature(time), budget);
            annealer.Penalties.UpdateWhilePacking(CoolingSchedule.LeastPenalty(Math.Min(1, time)) * steep, CoolingSchedule.MostPenalty(time) * steep);
            best.Offer();

            // Load does not flow across wide gaps. Where it has left a part light, that part is of more use by the heaviest.
            if (spent > nextLook && spent < LastLook && lightest < LightShare * heaviest && heaviest > NearFloor * floor)
            {
                nextLook = spent + LookInterval;
                chooser.Eliminate(1);
                UseEveryPart();
            }
        }
    }

    /// <summary>Each attempt starts from the best, and treats a ceiling a little below its heaviest part as a bound.</summary>
    private void LowerCeiling(PhaseBudget budget)
    {
        for (double step = FirstStep; budget.Spent < 1 && !IsDone;)
        {
            best.Restore(SearchParameters.Penalties.Firm);
            annealer.Penalties.AimAt(Math.Max(floor, best.Value.Heaviest * (1 - step)));
            var within = new CountMinimiser<TLoad>(annealer, new Incumbent<TLoad>(annealer, new Goal(Objective.Count, parts)), parts);
            var attempt = budget.Share(Math.Max(AttemptShareOfRest, LeastAttemptShare / (1 - budget.Spent)));
            within.Repair(attempt);
            best.Offer();
            if (attempt.Moves == 0)
                return;
            step = within.IsDone ? Math.Min(StepGrowth * step, LongestStep) : step / 2;
        }
    }

    private void UseEveryPart()
    {
        while (annealer.PartCount < parts && annealer.Restructuring.Split(part => costs[part].Load.Main))
            best.Offer();
    }

    private (double Lightest, double Mean, double Heaviest) Loads()
    {
        double lightest = double.PositiveInfinity, total = 0, heaviest = 0;
        foreach (ref readonly var part in costs.Parts)
        {
            lightest = Math.Min(lightest, part.Load.Main);
            heaviest = Math.Max(heaviest, part.Load.Main);
            total += part.Load.Main;
        }
        return (lightest, total / costs.Count, heaviest);
    }
}
