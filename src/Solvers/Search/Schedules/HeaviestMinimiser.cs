using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Tuning;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Heaviest;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// The schedule that makes the heaviest of a given number of parts light. It cools under a ceiling that it keeps between the mean part
/// and the heaviest, so the heaviest is always paying a penalty. It then lowers a ceiling step by step, and repairs under each as
/// <see cref="CountMinimiser{TLoad}"/> does, which moves whole parts to the clusters that need them. Long routes get a
/// <see cref="LevellingSchedule{TLoad}"/> in place of that cooling.
/// </summary>
/// <param name="floor">The heaviest weight, in the cost evaluator's units, at which to stop.</param>
internal sealed class HeaviestMinimiser<TLoad>(Annealer<TLoad> annealer, Incumbent<TLoad> best, int parts, double floor)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly CostEvaluator<TLoad> costs = annealer.Costs;
    private readonly EliminationChooser<TLoad> chooser = new(annealer);

    /// <summary>The share of a cooling after which it next looks for a light part.</summary>
    private double nextLook;

    public bool IsDone => best.Value.Heaviest <= floor;

    public void Run(PhaseBudget budget)
    {
        UseEveryPart();
        nextLook = LookInterval;
        int longRoute = Math.Max(SearchParameters.Levelling.LeastSites, SearchParameters.Levelling.LeastSitesPerPart * parts);
        if (annealer.Context.Model.Main.IsOnEdges && ChainSearch<TLoad>.For(annealer, longRoute, budget) is { } chains)
            new LevellingSchedule<TLoad>(annealer, chains, GoesOn).Run(budget.Share(SearchParameters.Levelling.Share));
        else
            Cool(budget.Share(CoolingShare));
        LowerCeiling(budget.Share(1));
    }

    private void Cool(PhaseBudget budget)
    {
        var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
        for (double spent; GoesOn(spent = budget.Spent) && spent < 1;)
        {
            // The last fifth goes on cooling, with penalty weights that rise tenfold and so even the parts out.
            double time = spent / ColdAt, steep = Math.Pow(10, Math.Max(0, time - 1) * Steepening);
            var (_, mean, heaviest) = Loads();
            annealer.Penalties.AimAt(Math.Max(floor, mean + (heaviest - mean) * spent / 2));
            annealer.TryMoves(cooling.Stride(annealer.SiteCount) / UpdatesPerStride, cooling.Temperature(time), budget);
            annealer.Penalties.UpdateWhilePacking(CoolingSchedule.LeastPenalty(Math.Min(1, time)) * steep, CoolingSchedule.MostPenalty(time) * steep);
        }
    }

    /// <summary>Keeps what a cooling has found, and says whether there is more to gain.</summary>
    private bool GoesOn(double spent)
    {
        best.Offer();

        // Load does not flow across wide gaps. Where it has left a part light, that part is of more use by the heaviest.
        if (spent > nextLook && spent < LastLook && Loads() is var (lightest, _, heaviest) && lightest < LightShare * heaviest
            && heaviest > NearFloor * floor)
        {
            nextLook = spent + LookInterval;
            chooser.Eliminate(1);
            UseEveryPart();
        }
        return !IsDone;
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
