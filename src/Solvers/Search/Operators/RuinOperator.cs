using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Routes;
using Coppice.Solvers.Search.Solutions;
using Coppice.Solvers.Search.Tuning;

namespace Coppice.Solvers.Search.Operators;

/// <summary>Tries a ruin and recreate at some of the sites, as many as take the time of one other move at each.</summary>
internal sealed class RuinOperator<TLoad>(RouteSolution<TLoad> routes) : IOperator
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly RuinAndRecreate<TLoad> move = new(routes);

    public void TryAt(ReadOnlySpan<int> sites, Temperature temperature, ref SplitMix64 random)
    {
        const int cost = SearchParameters.Moves.RuinCost;
        var hotter = temperature with { Value = SearchParameters.Moves.RuinHeat * temperature.Value };
        for (int spent = random.Below(cost); spent < sites.Length; spent += cost)
        {
            int site = sites[random.Below(sites.Length)];
            move.Try(site, hotter.Threshold(site, random.Next()), ref random);
        }
    }
}
