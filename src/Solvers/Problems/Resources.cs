namespace Coppice.Solvers.Problems;

/// <summary>What a cover, or the share of it that one search works on, may use.</summary>
/// <param name="MaxParts">The most parts.</param>
/// <param name="Fleet">The vehicles' bounds on the main weight, largest first; or null.</param>
/// <param name="DepotLimits">By position in <see cref="Model.Depots"/>: the most parts from there; or null.</param>
internal sealed record Resources(int MaxParts, double[]? Fleet, int[]? DepotLimits)
{
    /// <summary>All that the problem allows.</summary>
    public static Resources Of(Model model) => new(model.MaxParts, model.Fleet, model.DepotLimits);
}
