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
        2 => new In<Load2>(),
        <= 4 => new In<Load4>(),
        <= 8 => new In<LoadPair<Load4>>(),
        <= 16 => new In<LoadPair<LoadPair<Load4>>>(),
        _ => new In<LoadPair<LoadPair<LoadPair<LoadPair<Load4>>>>>(),
    };

    /// <summary>Better parts for the same sites, made of real edges and weighed afresh; or else the parts as they are.</summary>
    /// <param name="closure">If it is stopped, the best parts so far are finished. It is left with no stop.</param>
    /// <param name="others">Other parts for the same sites. If there are any, it recombines the parts with those and does not search.</param>
    public List<Part> Improve(
        MetricClosure closure, List<Part> parts, Resources resources, Goal goal, PhaseBudget budget, SplitMix64 random, params List<Part>[] others)
    {
        var coincident = new CoincidentSites(closure.Model, parts);
        var linked = Anneal(new Subproblem(closure, coincident.Hide(parts), resources), goal, budget, random, others);
        closure.Stop = CancellationToken.None;
        if (linked is null)
            return parts;
        var found = linked.ConvertAll(part => closure.Realise(coincident.Show(part)));
        ObjectiveValue ValueOf(List<Part> cover) => goal.Floored(ObjectiveValue.Of(closure.Model, cover, goal.Objective, resources));
        return ValueOf(found).Beats(ValueOf(parts)) ? found : parts;
    }

    /// <summary>Hands the sites of the subproblem's last few parts to the others, and splits whatever then does not fit.</summary>
    public abstract List<Part> Repair(Subproblem subproblem, int newcomers);

    /// <summary>Parts made of links; null if it was stopped before it had made a move.</summary>
    private protected abstract List<Part>? Anneal(Subproblem subproblem, Goal goal, PhaseBudget budget, SplitMix64 random, List<Part>[] others);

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

        private protected override List<Part>? Anneal(Subproblem subproblem, Goal goal, PhaseBudget budget, SplitMix64 random, List<Part>[] others)
        {
            Annealer<TLoad>? annealer = null;
            Incumbent<TLoad>? best = null;
            try
            {
                annealer = new Annealer<TLoad>(subproblem, random);
                if (goal.Objective == Objective.Heaviest)
                    goal = goal with { Floor = goal.Floor / annealer.Context.Travel.Units[0] };
                best = new Incumbent<TLoad>(annealer, goal);
                if (others.Length == 0)
                    RunSchedules(annealer, best, goal, budget);
                else
                    Recombine(annealer, best, goal, budget, others);
            }
            catch (OperationCanceledException)
            {
                if (annealer is null || best is null)
                    return null;

                // A move may be half made, so the best solution is laid out afresh.
                subproblem.Closure.Stop = CancellationToken.None;
                annealer.Context.Travel.StopEstimating();
                best.Restore(penaltyWeight: 1);
            }
            return annealer.Solution.Parts();
        }

        private static void Recombine(Annealer<TLoad> annealer, Incumbent<TLoad> best, Goal goal, PhaseBudget budget, List<Part>[] others)
        {
            if (ChainSearch<TLoad>.For(annealer) is not { } chains)
                return;
            bool levels = goal.Objective == Objective.Heaviest && annealer.PartCount > 1 && annealer.Context.Model.Main.IsOnEdges;
            if (levels && best.Value.Heaviest > goal.Floor)
                new LevellingSchedule<TLoad>(annealer, chains, best, goal.Floor).Cross(others, budget);
            else
                new TotalMinimiser<TLoad>(annealer, best, goal.Objective).Cross(chains, others, budget);
            best.Restore(penaltyWeight: 1);
        }

        private static void RunSchedules(Annealer<TLoad> annealer, Incumbent<TLoad> best, Goal goal, PhaseBudget budget)
        {
            var subproblem = annealer.Context.Subproblem;
            int maxParts = subproblem.Resources.MaxParts;

            // The schedules run in the order of the objective's figures: a cover within the limits, its count or heaviest, its total.
            var fewer = new CountMinimiser<TLoad>(annealer, best, goal.Objective == Objective.Count ? (int)goal.Floor : maxParts);
            var lighter = goal.Objective == Objective.Heaviest && maxParts > 1
                ? new HeaviestMinimiser<TLoad>(annealer, best, maxParts, goal.Floor * Tolerance.Cautious)
                : null;
            var search = budget.Share(1 - (goal.IsStalled ? Total.StalledShare : Total.Share));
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
            new TotalMinimiser<TLoad>(annealer, best, goal.Objective).Run(budget.Share(1));
        }
    }
}
