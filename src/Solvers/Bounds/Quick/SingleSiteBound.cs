using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Quick;

/// <summary>Some part owns the site that is dearest to serve, and weighs at least what that site alone asks for.</summary>
internal sealed class SingleSiteBound(WeightProfile profile) : IWeightBound
{
    public const Features Supports =
        Features.Shapes | Features.Objectives | Features.Depots | Features.Limits | Features.OptionalNodes;

    public int Count(FleetLimits limits, int mostSites) =>
        profile.HeaviestAlone > limits.Largest || double.IsInfinity(profile.HeaviestAlone) ? profile.Model.SiteCount + 1 : 1;

    public double Heaviest(int parts) => profile.HeaviestAlone;

    public double Total(PartCounts counts) => profile.HeaviestAlone;
}
