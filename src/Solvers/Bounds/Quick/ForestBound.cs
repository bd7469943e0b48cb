using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Quick;

/// <summary>With no depot, k parts hold a spanning forest of at most k trees, so they weigh no less than the lightest such forest.</summary>
internal sealed class ForestBound(WeightProfile profile) : IWeightBound
{
    public const Features Supports = Features.Shapes | Features.Objectives | Features.Limits | Features.OptionalNodes;

    private readonly Model model = profile.Model;

    private ClusterHierarchy Clusters => field ??= new ClusterHierarchy(profile.Forest, model.Shape == Shape.Tour, model.Roles);

    public static ForestBound? For(WeightProfile profile) => profile.Weight.IsOnEdges ? new ForestBound(profile) : null;

    public int Count(FleetLimits limits, int mostSites) => Math.Max(
        Clusters.Count(profile.Weight.AtSites, limits.Largest, profile.LongestEdge(limits), mostSites), limits.IsMixed ? ByFleet(limits) : 1);

    public double Heaviest(int parts)
    {
        // Without its k longest edges the forest is k + 1 groups, so one of k parts joins two of them by an edge at least that long.
        double[] lengths = profile.Forest.Lengths;
        int edge = model.NodeCount - parts - 1;
        double bridging = edge >= 0 && edge < lengths.Length && parts < model.SiteCount ? profile.Trips * lengths[edge] + 2 * profile.LeastAtSite : 0;
        return Math.Max(bridging, profile.LeastTotal(parts) / parts);
    }

    public double Total(PartCounts counts) => profile.LeastTotal(counts.Most);

    /// <summary>The least k for which the k largest vehicles hold the lightest forest of k trees.</summary>
    private int ByFleet(FleetLimits limits)
    {
        int fewest = model.NodeCount;
        double total = profile.SumAtSites;
        foreach (double length in profile.Forest.Lengths)
        {
            if ((total += length) > limits.Holds(fewest - 1))
                break;
            fewest--;
        }
        return Math.Min(fewest, model.SiteCount);
    }
}
