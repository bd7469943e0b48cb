using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>The search of one region, compiled for as many lanes as its problem has weights.</summary>
internal abstract class SubproblemSearch
{
    public static SubproblemSearch For(Model model) => model.Weights.Length switch
    {
        1 => new In<Load1>(),
        <= 4 => new In<Load4>(),
        _ => new In<LoadPair<LoadPair<LoadPair<Load4, Load4>, LoadPair<Load4, Load4>>, Load4>>(),
    };

    /// <summary>Better parts for the same sites, made of real edges and weighed afresh; or else the parts as they are.</summary>
    /// <param name="stock">The fleet's bounds that these parts may use, largest first; or null.</param>
    public List<Part> Improve(MetricClosure closure, List<Part> parts, double[]? stock, Goal goal, PhaseBudget budget, SplitMix64 random)
    {
        var twins = new CoincidentSites(closure.Model, parts);
        var found = Anneal(new Subproblem(closure, twins.Hide(parts), stock), goal, budget, random).ConvertAll(part => closure.Realise(twins.Show(part)));
        ObjectiveValue StandingOf(List<Part> cover) => ObjectiveValue.Of(closure.Model, cover, stock, goal.Parts);
        return StandingOf(found).Beats(StandingOf(parts)) ? found : parts;
    }

    /// <summary>Hands the sites of the region's last few parts to the others, and splits whatever then does not fit.</summary>
    public abstract List<Part> Repair(Subproblem region, int newcomers);

    private protected abstract List<Part> Anneal(Subproblem region, Goal goal, PhaseBudget budget, SplitMix64 random);

    private sealed class In<TLoad> : SubproblemSearch
        where TLoad : unmanaged, ILoad<TLoad>
    {
        /// <summary>Past this many moves for each site, several coolings do better than one long one.</summary>
        private const double LongestCooling = 100_000;

        private const double PolishShare = 0.04;
        private const double LongestPolish = 2000;
        private const double Forbidding = 1e9;

        public override List<Part> Repair(Subproblem region, int newcomers)
        {
            var annealer = new Annealer<TLoad>(region, default);
            annealer.SetPrices(Forbidding);
            for (; newcomers > 0 && annealer.PartCount > 1; newcomers--)
                annealer.SolutionState.Dissolve(annealer.PartCount - 1);
            annealer.SetPrices(Forbidding);
            annealer.SplitOverloaded();
            return annealer.SolutionState.Parts().ConvertAll(region.MetricClosure.Realise);
        }

        private protected override List<Part> Anneal(Subproblem region, Goal goal, PhaseBudget budget, SplitMix64 random)
        {
            var annealer = new Annealer<TLoad>(region, random);
            var best = new Incumbent<TLoad>(annealer, goal.Parts);
            var fewer = new CountMinimiser<TLoad>(annealer, best, goal.Parts ?? (int)goal.Floor);
            var lighter = goal.Parts is { } parts and > 1
                ? new HeaviestMinimiser<TLoad>(annealer, best, parts, goal.Floor * Weight.WorkingSlack / annealer.TravelLoads.Units[0])
                : null;

            var search = budget.Share(1 - PolishShare);
            while (search.Spent < 1 && !(fewer.IsDone && lighter is not { IsDone: false }))
            {
                var cycle = search.Share(1 / Math.Max(1, Math.Round(search.MovesLeft / region.SiteCount / LongestCooling)));
                if (fewer.IsDone)
                    lighter?.Run(cycle);
                else
                    fewer.Run(cycle);
                annealer.AimAt(double.PositiveInfinity);
                best.Restore(price: 1);
            }

            // With one part, its weight is what is asked for, and the polish is the whole search.
            double longest = goal.Parts == 1 ? 10 * LongestCooling : LongestPolish;
            Polish(annealer, best, budget.Share(longest * region.SiteCount / (budget.MovesLeft + 1)));
            return annealer.SolutionState.Parts();
        }

        /// <summary>Lowers the total weight within the bounds, and ends cold, so that no move is left that would plainly shorten a part.</summary>
        private static void Polish(Annealer<TLoad> annealer, Incumbent<TLoad> best, PhaseBudget budget)
        {
            annealer.CostByMainWeight();
            annealer.AimAt(best.ObjectiveValue.Heaviest > 0 ? best.ObjectiveValue.Heaviest : double.PositiveInfinity);
            annealer.SetPrices(Forbidding);
            var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
            foreach (var (share, heat) in (ReadOnlySpan<(double, double)>)[(0.7, 0.5), (1, 0)])
            {
                var phase = budget.Share(share);
                for (double time; (time = phase.Spent) < 1;)
                    annealer.Sweep(cooling.Stride(annealer.SiteCount), heat * cooling.Temperature(0) * (1 - time), phase);
                best.Offer();
                best.Restore(Forbidding);
            }
        }
    }
}
