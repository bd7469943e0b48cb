using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// A lower bound from a minimum spanning forest under Lagrangian multipliers. Each site v has a multiplier p(v), and an edge costs
/// <c>w(a, b) + p(a) + p(b)</c>. A route that meets v twice pays 2 p(v) for it, so taking <c>2 * sum of p</c> off again leaves every
/// cover's weight as it was. The lightest forest does change, so any multipliers give a bound, and good ones a higher bound.
/// </summary>
internal abstract class LagrangianRelaxation(Model model, Weight weight, int[] sites, BoundTarget target)
{
    public Model Model => model;

    public Weight Weight => weight;

    /// <summary>Multipliers, degrees and the ends of edges go by position in this list.</summary>
    public int[] Sites => sites;

    public BoundTarget Target => target;

    /// <summary>Set where edges weigh only what is left of them beside their radial part.</summary>
    public RadialSplit? Split { get; init; }

    /// <summary>The lowest multiplier for which the bound holds.</summary>
    public abstract double LeastMultiplier { get; }

    /// <summary>Whether routes must pay to cross the gaps between clusters, so that <see cref="ClusterMoves"/> help.</summary>
    public bool JoinsClusters => Model.HasDepot;

    /// <summary>Works out the bound for one set of multipliers, and the subgradient <c>degree - 2</c> by which to change them.</summary>
    /// <param name="edges">The lightest forest, with the multipliers in its costs.</param>
    /// <param name="degrees">Set to each site's degree in the relaxed solution.</param>
    /// <param name="proves">Whether the forest is the lightest over all edges. If it is only over candidates, the value is no bound.</param>
    public abstract double Evaluate(List<CostedEdge> edges, double[] multipliers, double[] degrees, bool proves);
}
