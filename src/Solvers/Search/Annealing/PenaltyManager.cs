using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Penalties;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>Sets each part's penalty weight, and the ceiling on its main weight above which that is paid.</summary>
internal sealed class PenaltyManager<TLoad>(SearchContext<TLoad> context)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly CostEvaluator<TLoad> costs = context.Costs;
    private readonly double[]? fleet = context.Subproblem.Resources.Fleet;
    private double aim = double.PositiveInfinity;
    private double[] sortedLoads = [];
    private int[] sortedParts = [];

    /// <summary>
    /// Raises the weight of each overloaded part and lowers the others', within a range. Excess is thus pushed on from wherever it
    /// lingers, until it finds room. Returns how many parts are overloaded, and by how much in all.
    /// </summary>
    public (int Parts, double Excess) Update(double least, double most)
    {
        FollowLoads();
        int overloaded = 0;
        double total = 0;
        for (int part = 0; part < costs.Count; part++)
        {
            ref var entry = ref costs[part];
            double excess = costs.ExcessOf(part);
            overloaded += excess > 0 ? 1 : 0;
            total += excess;
            entry.PenaltyWeight = Math.Max(least, Math.Min(most, entry.PenaltyWeight * (excess > 0 ? Rise : Fall)));
            costs.Set(part, entry.Load);
        }
        return (overloaded, total);
    }

    /// <summary>The same for a schedule that saves parts or evens them out, which needs higher weights where there is a depot.</summary>
    public (int Parts, double Excess) UpdateWhilePacking(double least, double most) =>
        context.Model.HasDepot ? Update(Math.Max(LeastWithDepot, least), FactorWithDepot * most) : Update(least, most);

    public void SetAll(double weight)
    {
        foreach (ref var entry in costs.Parts)
            entry.PenaltyWeight = weight;
        SetCeilings();
    }

    /// <summary>Puts a ceiling on every part's main weight, below its bound.</summary>
    public void AimAt(double ceiling)
    {
        aim = ceiling;
        SetCeilings();
    }

    /// <summary>The sum of what the parts have over their real limits, or over what is aimed at too.</summary>
    public double Violation(bool ofAim)
    {
        double total = 0;
        foreach (ref readonly var entry in costs.Parts)
            total += costs.Excess(ofAim ? entry : entry with { Ceiling = entry.Bound }, entry.Load);
        return total;
    }

    /// <summary>To be called when loads have changed. Only a fleet's ceilings depend on them, so nothing else is worth a pass.</summary>
    public void FollowLoads()
    {
        if (fleet is not null)
            SetCeilings();
    }

    /// <summary>Sets every part's ceiling and cost afresh, giving the largest vehicle of a fleet to the heaviest part.</summary>
    public void SetCeilings()
    {
        var travel = context.Travel;
        foreach (ref var entry in costs.Parts)
            entry.Bound = travel.HighestCeiling;
        if (fleet is not null)
        {
            if (sortedParts.Length < costs.Count)
                (sortedLoads, sortedParts) = (new double[2 * costs.Count], new int[2 * costs.Count]);
            for (int part = 0; part < costs.Count; part++)
                (sortedLoads[part], sortedParts[part]) = (-costs[part].Load.Main, part);
            Array.Sort(sortedLoads, sortedParts, 0, costs.Count);
            for (int rank = 0; rank < costs.Count; rank++)
                costs[sortedParts[rank]].Bound = Math.Min(travel.HighestCeiling, PartLimits.Limit(fleet, rank) / travel.Units[0]);
        }
        for (int part = 0; part < costs.Count; part++)
        {
            costs[part].Ceiling = Math.Min(aim, costs[part].Bound);
            costs.Set(part, costs[part].Load);
        }
    }
}
