using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves.Chains;
using Coppice.Solvers.Search.Solutions;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Chains;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>Spends a budget on an annealer's routes by <see cref="KickAndChain{TLoad}"/>. It holds for as long as the unit costs do.</summary>
internal sealed class ChainSearch<TLoad>(Annealer<TLoad> annealer)
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>Made when it is first needed, since its candidates take as long to find as some dozens of moves a site.</summary>
    private KickAndChain<TLoad> Chains => field ??= new KickAndChain<TLoad>((RouteSolution<TLoad>)annealer.Solution);

    /// <summary>Null unless chains suit the routes.</summary>
    public static ChainSearch<TLoad>? For(Annealer<TLoad> annealer) =>
        annealer.Solution is RouteSolution<TLoad> routes && KickAndChain<TLoad>.Suits(routes) ? new ChainSearch<TLoad>(annealer) : null;

    /// <summary>Null too unless the routes have so many sites each, and there is the time for chains to pay.</summary>
    public static ChainSearch<TLoad>? For(Annealer<TLoad> annealer, int leastSites, PhaseBudget budget)
    {
        double sites = (double)annealer.SiteCount / annealer.PartCount;
        return sites >= leastSites && budget.MovesLeft / annealer.SiteCount >= LeastMoves * Math.Max(1, sites / LongRoute) ? For(annealer) : null;
    }

    /// <summary>Runs chains from every site, with no kick.</summary>
    public void Descend(PhaseBudget budget)
    {
        Chains.Read();
        for (int site = 0; site < annealer.SiteCount && budget.Spent < 1; site++)
        {
            Chains.Descend(site);
            budget.Count(1 + StepCost * Chains.TakeSteps());
        }
    }

    /// <summary>Kicks at random sites for a stride, and then tries a few plain moves cold, which may trade travel for a lower penalty.</summary>
    /// <param name="temperature">In typical short links.</param>
    public void Kick(double temperature, PhaseBudget budget)
    {
        Chains.Read();
        for (long end = budget.Moves + (long)Stride * annealer.SiteCount; budget.Moves < end && budget.Spent < 1;)
        {
            int site = annealer.Random.Below(annealer.SiteCount);
            Chains.Try(site, annealer.Threshold(site, temperature), ref annealer.Random);
            budget.Count(KickCost + StepCost * Chains.TakeSteps());
        }
        annealer.TryMoves(annealer.SiteCount, 0, budget);
    }

    /// <summary>Takes over from other routes through the same sites whatever pieces of them lower the penalised cost.</summary>
    public void Cross(IEnumerable<Part> other, PhaseBudget budget)
    {
        Chains.Read();
        foreach (var piece in new PartitionCrossover<TLoad>((RouteSolution<TLoad>)annealer.Solution, Chains.Wiring, other).Pieces())
        {
            if (budget.Spent >= 1)
                break;
            Chains.Try(piece);
            budget.Count(KickCost + StepCost * Chains.TakeSteps());
        }
    }
}
