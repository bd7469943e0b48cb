using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>The best solution that an annealer has passed through, for some objective.</summary>
internal sealed class Incumbent<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly Annealer<TLoad> annealer;
    private readonly Goal goal;
    private readonly List<int> saved = [];
    private readonly TLoad travelOnly;

    /// <param name="goal">With its floor in the cost evaluator's units.</param>
    public Incumbent(Annealer<TLoad> annealer, Goal goal)
    {
        this.annealer = annealer;
        this.goal = goal;
        int travel = annealer.Context.Model.TravelIndex;
        travelOnly = annealer.Context.Travel.LoadOf(index => index == travel ? 1 : 0);
        Offer();
    }

    /// <summary>In the cost evaluator's units.</summary>
    public ObjectiveValue Value { get; private set; } = ObjectiveValue.Worst;

    /// <summary>Keeps the annealer's present solution if it is better.</summary>
    public void Offer()
    {
        double heaviest = 0, total = 0;
        foreach (ref readonly var part in annealer.Costs.Parts)
        {
            heaviest = Math.Max(heaviest, part.Load.Main);
            total += TLoad.Dot(part.Load, travelOnly);
        }

        total = annealer.Solution.TieBreak ?? total;

        // Where the heaviest part is the objective, a ceiling is only a means to it. Any other objective takes it for a bound.
        double violation = annealer.Penalties.Violation(ofAim: goal.Objective != Objective.Heaviest);
        int maxParts = annealer.Context.Subproblem.Resources.MaxParts;
        var value = goal.Floored(ObjectiveValue.Of(goal.Objective, maxParts, violation, annealer.PartCount, heaviest, total));
        if (!value.Beats(Value))
            return;
        Value = value;
        annealer.Solution.Save(saved);
    }

    public void Restore(double penaltyWeight)
    {
        annealer.Solution.Restore(saved);
        annealer.Penalties.SetAll(penaltyWeight);
    }
}
