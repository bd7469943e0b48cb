using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Tuning;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Levelling;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// Makes long routes short and even under a <see cref="Leveller{TLoad}"/>. A soft cooling settles which route goes where. Chains then
/// shorten them, while the levelling stiffens until they weigh nearly the same.
/// </summary>
/// <param name="floor">The heaviest weight at which to stop.</param>
internal sealed class LevellingSchedule<TLoad>(Annealer<TLoad> annealer, ChainSearch<TLoad> chains, Incumbent<TLoad> best, double floor)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly Leveller<TLoad> leveller = new(annealer.Costs);

    /// <param name="softest">The stiffness to start from.</param>
    /// <param name="look">Is called often during the cooling, with the share of its time that is spent.</param>
    public void Run(PhaseBudget budget, double softest, Action<double> look)
    {
        Cool(budget.Share(1 - SearchParameters.Chains.Share), softest, look);
        Polish(budget.Share(1), OverCooling * softest, SearchParameters.Chains.Hottest);
    }

    /// <summary>Shortens routes that are even already, and keeps them so.</summary>
    public void Polish(PhaseBudget budget) => Polish(budget, ForPolishing, SearchParameters.Chains.Hottest);

    /// <summary>Takes over what is better in some other covers, and evens the routes out again.</summary>
    public void Cross(IEnumerable<List<Part>> others, PhaseBudget budget)
    {
        foreach (var other in others)
        {
            Update(ForCrossing, 0, time: 1);
            chains.Cross(other, budget);
        }
        Polish(budget.Share(1), ForCrossing, SearchParameters.Chains.Coolest);
    }

    private void Cool(PhaseBudget budget, double softest, Action<double> look)
    {
        var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
        for (double last = 0, time; (time = budget.Spent) < 1 && GoesOn(); last = time)
        {
            Update(softest * Math.Pow(OverCooling, time), time - last, time);
            long moves = cooling.Stride(annealer.SiteCount) / SearchParameters.Heaviest.UpdatesPerStride;
            annealer.TryMoves(moves, Price * Heat * cooling.Temperature(time), budget);
            look(time);
        }
    }

    private void Polish(PhaseBudget budget, double softest, double hottest)
    {
        Update(softest, 0, time: 1);
        chains.Descend(budget);
        for (double last = budget.Spent, time; GoesOn() && (time = budget.Spent) < 1; last = time)
        {
            Update(softest * Math.Pow(Stiffest / softest, Math.Pow(time, Stiffening)), time - last, 1 + time);
            chains.Kick(Price * hottest * Math.Pow(SearchParameters.Chains.Coolest / hottest, time), budget);
        }
        annealer.Costs.Level = double.PositiveInfinity;
        annealer.Penalties.SetCeilings();
    }

    private bool GoesOn()
    {
        best.Offer();
        return best.Value.Heaviest > floor;
    }

    /// <summary>The problem's own limits harden as in any cooling, and go on hardening after it, while the time runs from one to two.</summary>
    private void Update(double stiffness, double elapsed, double time)
    {
        leveller.Update(stiffness, elapsed);
        annealer.Penalties.UpdateWhilePacking(Price * CoolingSchedule.LeastPenalty(Math.Min(1, time)), Price * CoolingSchedule.MostPenalty(time));
    }
}
