using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Tuning;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Levelling;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// Makes long routes short and even under a <see cref="Leveller{TLoad}"/>. A soft cooling settles which route goes where. Chains then
/// shorten them, while the levelling stiffens until they weigh nearly the same.
/// </summary>
/// <param name="goOn">Is called often with the share of the cooling that is spent, or one after it. The schedule ends once it says no.</param>
internal sealed class LevellingSchedule<TLoad>(Annealer<TLoad> annealer, ChainSearch<TLoad> chains, Func<double, bool> goOn)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly Leveller<TLoad> leveller = new(annealer.Costs);

    public void Run(PhaseBudget budget)
    {
        Cool(budget.Share(1 - SearchParameters.Chains.Share));
        Polish(budget.Share(1), Middle, SearchParameters.Chains.Hottest);
    }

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

    private void Cool(PhaseBudget budget)
    {
        var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
        for (double last = 0, time; (time = budget.Spent) < 1 && goOn(time); last = time)
        {
            Update(Softest * Math.Pow(Middle / Softest, time), time - last, time);
            long moves = cooling.Stride(annealer.SiteCount) / SearchParameters.Heaviest.UpdatesPerStride;
            annealer.TryMoves(moves, Price * Heat * cooling.Temperature(time), budget);
        }
    }

    private void Polish(PhaseBudget budget, double softest, double hottest)
    {
        Update(softest, 0, time: 1);
        chains.Descend(budget);
        for (double last = budget.Spent, time; goOn(1) && (time = budget.Spent) < 1; last = time)
        {
            Update(softest * Math.Pow(Stiffest / softest, Math.Pow(time, Stiffening)), time - last, 1 + time);
            chains.Kick(Price * hottest * Math.Pow(SearchParameters.Chains.Coolest / hottest, time), budget);
        }
        annealer.Costs.Level = double.PositiveInfinity;
        annealer.Penalties.SetCeilings();
    }

    /// <summary>The problem's own limits harden as in any cooling, and go on hardening after it, while the time runs from one to two.</summary>
    private void Update(double stiffness, double elapsed, double time)
    {
        leveller.Update(stiffness, elapsed);
        annealer.Penalties.UpdateWhilePacking(Price * CoolingSchedule.LeastPenalty(Math.Min(1, time)), Price * CoolingSchedule.MostPenalty(time));
    }
}
