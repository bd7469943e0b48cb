using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Levelling;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>
/// Evens the parts out by the method of multipliers. Each pays for the square of what it has over a common level, so load passes almost
/// freely between parts that are about as heavy, and yet cannot pile up. A part that stays heavy is made to pay more than the others.
/// </summary>
internal sealed class Leveller<TLoad>(CostEvaluator<TLoad> costs)
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>By part: the factor on its stiffness.</summary>
    private double[] multipliers = [];
    private double[] loads = [];

    /// <summary>Sets the level and each part's stiffness. The parts' costs are then out of date until their penalty weights are updated.</summary>
    /// <param name="stiffness">How much dearer than the mean a part finds its travel, for each half of a mean part that it is heavier.</param>
    /// <param name="elapsed">The share of the schedule's time since the last call.</param>
    public void Update(double stiffness, double elapsed)
    {
        if (multipliers.Length != costs.Count)
            (multipliers, loads) = ([.. Enumerable.Repeat(1.0, costs.Count)], new double[costs.Count]);

        // At this much over the level, a unit of travel costs the price.
        stiffness *= Price;
        double typical = (Price - 1) / (2 * stiffness), rate = Math.Min(LongestStep, Adaptation * elapsed);
        costs.Level = LevelFor(typical * costs.Count);
        for (int part = 0; part < costs.Count; part++)
            multipliers[part] *= 1 + rate * Math.Clamp((costs[part].Load.Main - costs.Level) / typical - 1, -1, 1);
        double mean = multipliers.Average();
        for (int part = 0; part < costs.Count; part++)
        {
            multipliers[part] = Math.Clamp(multipliers[part] / mean, 1 / MostMultiplier, MostMultiplier);
            costs[part].Stiffness = stiffness * multipliers[part];
        }
    }

    /// <summary>The level over which the parts have so much in all; but at least zero, so that an empty part costs nothing.</summary>
    private double LevelFor(double over)
    {
        for (int part = 0; part < loads.Length; part++)
            loads[part] = costs[part].Load.Main;
        Array.Sort(loads);
        double sum = -over;
        int count = 0;
        do
            sum += loads[^++count];
        while (count < loads.Length && loads[^(count + 1)] > sum / count);
        return Math.Max(0, sum / count);
    }
}
