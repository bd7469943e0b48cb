using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Search.Tuning.SearchParameters;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>The search of one subproblem, compiled for the narrowest load that holds its problem's weights.</summary>
internal abstract class SubproblemSearch
{
    public static SubproblemSearch For(Model model) => model.Weights.Length switch
    {
        1 => new In<Load1>(),
        <= 4 => new In<Load4>(),
        <= 16 => new In<LoadPair<LoadPair<Load4>>>(),
        _ => new In<LoadPair<LoadPair<LoadPair<LoadPair<Load4>>>>>(),
    };

    /// <summary>Better parts for the same sites, made of real edges and weighed afresh; or else the parts as they are.</summary>
    public List<Part> Improve(MetricClosure closure, List<Part> parts, Resources resources, Goal goal, PhaseBudget budget, SplitMix64 random)
    {
        var coincident = new CoincidentSites(closure.Model, parts);
        var found = Anneal(new Subproblem(closure, coincident.Hide(parts), resources), goal, budget, random)
            .ConvertAll(part => closure.Realise(coincident.Show(part)));
        ObjectiveValue ValueOf(List<Part> cover) => ObjectiveValue.Of(closure.Model, cover, goal.Objective, resources);
        return ValueOf(found).Beats(ValueOf(parts)) ? found : parts;
    }

    /// <summary>Hands the sites of the subproblem's last few parts to the others, and splits whatever then does not fit.</summary>
    public abstract List<Part> Repair(Subproblem subproblem, int newcomers);

    private protected abstract List<Part> Anneal(Subproblem subproblem, Goal goal, PhaseBudget budget, SplitMix64 random);

    private sealed class In<TLoad> : SubproblemSearch
        where TLoad : unmanaged, ILoad<TLoad>
    {
        public override List<Part> Repair(Subproblem subproblem, int newcomers)
        {
            var annealer = new Annealer<TLoad>(subproblem, default);
            annealer.Penalties.SetAll(Penalties.Forbidding);
            for (; newcomers > 0 && annealer.PartCount > 1; newcomers--)
                annealer.Restructuring.Eliminate(annealer.PartCount - 1);
            annealer.Restructuring.SplitOverloaded();
            return annealer.Solution.Parts().ConvertAll(subproblem.Closure.Realise);
        }

        private protected override List<Part> Anneal(Subproblem subproblem, Goal goal, PhaseBudget budget, SplitMix64 random)
        {
            var annealer = new Annealer<TLoad>(subproblem, random);
            var best = new Incumbent<TLoad>(annealer, goal.Objective);
            int maxParts = subproblem.Resources.MaxParts;
            var fewer = new CountMinimiser<TLoad>(annealer, best, goal.Objective == Objective.Count ? (int)goal.Floor : maxParts);
            var lighter = goal.Objective == Objective.Heaviest && maxParts > 1
                ? new HeaviestMinimiser<TLoad>(annealer, best, maxParts, goal.Floor * Tolerance.Cautious / annealer.Context.Travel.Units[0])
                : null;
            var search = budget.Share(1 - Total.PolishShare);
            while (search.Spent < 1 && !(fewer.IsDone && lighter is not { IsDone: false }))
            {
                var cycle = search.Share(1 / Math.Max(1, Math.Round(search.MovesLeft / subproblem.SiteCount / Cooling.MostMoves)));
                if (fewer.IsDone)
                    lighter?.Run(cycle);
                else
                    fewer.Run(cycle);
                annealer.Penalties.AimAt(double.PositiveInfinity);
                best.Restore(penaltyWeight: 1);
            }

            // With one part, its weight is what is asked for, and the polish is the whole search.
            double longest = goal.Objective == Objective.Total || (goal.Objective == Objective.Heaviest && maxParts == 1) ? 10 * Cooling.MostMoves : Total.MostPolishMoves;
            Polish(annealer, best, budget.Share(longest * subproblem.SiteCount / (budget.MovesLeft + 1)));
            return annealer.Solution.Parts();
        }

        /// <summary>Lowers the total weight within the bounds, and ends cold, so that no move is left that would plainly shorten a part.</summary>
        private static void Polish(Annealer<TLoad> annealer, Incumbent<TLoad> best, PhaseBudget budget)
        {
            annealer.CostByTravel();
            annealer.Penalties.AimAt(best.Value.Heaviest > 0 ? best.Value.Heaviest : double.PositiveInfinity);
            annealer.Penalties.SetAll(Penalties.Forbidding);
            var cooling = new CoolingSchedule(budget.MovesLeft / annealer.SiteCount);
            foreach (var (share, heat) in (ReadOnlySpan<(double, double)>)[(0.7, 0.5), (1, 0)])
            {
                var phase = budget.Share(share);
                for (double time; (time = phase.Spent) < 1;)
                    annealer.TryMoves(cooling.Stride(annealer.SiteCount), heat * cooling.Temperature(0) * (1 - time), phase);
                best.Offer();
                best.Restore(Penalties.Forbidding);
            }
        }
    }
}
