using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>A way to turn the lightest forest of some sites under penalties into a lower bound.</summary>
internal abstract class LagrangianRelaxation(Model model, Weight weight, int[] sites, BoundTarget target)
{
    public Model Model => model;

    public Weight Weight => weight;

    public int[] Sites => sites;

    public BoundTarget BoundTarget => target;

    /// <summary>The lowest penalty for which the bound holds.</summary>
    public abstract double LeastPenalty { get; }

    /// <summary>Sets how often each site is met in the structure that stands in the way of a higher bound.</summary>
    /// <param name="edges">The lightest forest, with the penalties in its costs.</param>
    /// <param name="proves">Whether it is the lightest over all edges, and the bound is wanted.</param>
    /// <returns>The bound, if it is wanted.</returns>
    public abstract double Evaluate(List<CostedEdge> edges, double[] penalties, double[] degrees, bool proves);
}
