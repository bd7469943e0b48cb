using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;
using static Coppice.Solvers.Search.Tuning.SearchParameters;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Heaviest;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// The schedule that makes the heaviest of a given number of parts light. It cools under a ceiling that it keeps between the mean part
/// and the heaviest, so the heaviest is always paying a penalty. It then lowers a ceiling step by step, and repairs under each as
/// <see cref="CountMinimiser{TLoad}"/> does, which moves whole parts to the clusters that need them. A few long routes get a
/// <see cref="LevellingSchedule{TLoad}"/> in place of that cooling.
/// </summary>
/// <param name="floor">The heaviest weight, in the cost evaluator's units, at which to stop.</param>
internal sealed class HeaviestMinimiser<TLoad>(Annealer<TLoad> annealer, Incumbent<TLoad> best, int parts, double floor)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly CostEvaluator<TLoad> costs = annealer.Costs;
    private readonly EliminationChooser<TLoad> chooser = new(annealer);

    /// <summary>The share of a cooling after which it next looks for a light part.</summary>
    private double nextLook = LookInterval;

    public bool IsDone => best.Value.Heaviest <= floor;

    public void Run(PhaseBudget budget)
    {
        UseEveryPart();
        int longRoute = Math.Max(Levelling.LeastSites, Levelling.LeastSitesPerPart * parts);
        if (annealer.Context.Model.Main.IsOnEdges && ChainSearch<TLoad>.For(annealer, longRoute, budget) is { } chains
            && LongestTrip() / Loads().Heaviest is < Levelling.LongestTrip and double trip)
        {
            Level(new LevellingSchedule<TLoad>(annealer, chains, best, floor), trip, budget.Share(Levelling.Share));
        }
        else
        {
            Cool(budget.Share(CoolingShare));
        }
        LowerCeiling(budget.Share(1));
    }

    /// <summary>
    /// A route that takes over another's far sites saves it the trip, and with too soft a penalty it takes the whole far district. It then
    /// has no neighbour to pass load to. So the longer the trips, the stiffer the start. If a short trial ends uneven all the same, the
    /// districts are settled under ceilings, and the routes only polished.
    /// </summary>
    /// <param name="trip">The longest, as a share of the heaviest route.</param>
    private void Level(LevellingSchedule<TLoad> levelling, double trip, PhaseBudget budget)
    {
        double softest = Math.Max(Levelling.Softest, Levelling.StiffnessForTrips * trip / ((1 - trip) * (1 - trip)));
        levelling.Run(budget.Share(Levelling.TrialShare), softest, MoveLightPart);
        if (Loads() is var (_, mean, heaviest) && heaviest <= (1 + Levelling.WidestSpread) * mean)
        {
            levelling.Run(budget.Share(1), softest, MoveLightPart);
            return;
        }
        var settling = budget.Share(Levelling.SettlingShare);
        best.Restore(penaltyWeight: 1);
        UseEveryPart();
        Cool(settling.Share(CoolingShare));
        LowerCeiling(settling.Share(1));
        best.Restore(Penalties.Firm);
        annealer.Penalties.AimAt(double.PositiveInfinity);
        levelling.Polish(budget.Share(1));
    }

    private void Cool(PhaseBudget budget)
    {
        var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
        for (double spent; (spent = budget.Spent) < 1 && !IsDone;)
        {
            // The last fifth goes on cooling, with penalty weights that rise tenfold and so even the parts out.
            double time = spent / ColdAt, steep = Math.Pow(10, Math.Max(0, time - 1) * Steepening);
            var (_, mean, heaviest) = Loads();
            annealer.Penalties.AimAt(Math.Max(floor, mean + (heaviest - mean) * spent / 2));
            annealer.TryMoves(cooling.Stride(annealer.SiteCount) / UpdatesPerStride, cooling.Temperature(time), budget);
            annealer.Penalties.UpdateWhilePacking(CoolingSchedule.LeastPenalty(Math.Min(1, time)) * steep, CoolingSchedule.MostPenalty(time) * steep);
            best.Offer();
            MoveLightPart(spent);
        }
    }

    /// <summary>Load does not flow across wide gaps. Where a cooling has left a part light, that part is of more use by the heaviest.</summary>
    /// <param name="spent">The share of the cooling's time. One below the last means that a new cooling has begun.</param>
    private void MoveLightPart(double spent)
    {
        nextLook = spent < nextLook - LookInterval ? LookInterval : nextLook;
        if (spent > nextLook && spent < LastLook && Loads() is var (lightest, _, heaviest) && lightest < LightShare * heaviest
            && heaviest > NearFloor * floor)
        {
            nextLook = spent + LookInterval;
            chooser.Eliminate(1);
            UseEveryPart();
        }
    }

    /// <summary>The most main weight that a route spends on going to one site from its nearest depot, and back if it is a tour.</summary>
    private double LongestTrip()
    {
        var (routes, subproblem) = ((RouteSolution<TLoad>)annealer.Solution, annealer.Context.Subproblem);
        return Enumerable.Range(0, annealer.SiteCount)
            .Max(site => routes.Anchored(subproblem.NearestDepot(site), new Segment<TLoad>(site, site, default)).Main);
    }

    /// <summary>Each attempt starts from the best, and treats a ceiling a little below its heaviest part as a bound.</summary>
    private void LowerCeiling(PhaseBudget budget)
    {
        for (double step = FirstStep; budget.Spent < 1 && !IsDone;)
        {
            best.Restore(Penalties.Firm);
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
