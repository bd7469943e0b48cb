using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Bounds.Walks;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// The set cover LP over walks that each keep to one limit. Unlike a forest, it sees that every single route has to fit, which counts
/// where routes are short, far from their depot, or filled by a capacity.
/// </summary>
internal sealed class RouteCoverBound : ITightBound
{
    /// <summary>All pairs are kept in memory.</summary>
    private const int MostSites = 2500;

    /// <summary>With no depot, a forest says more than the walks do where routes have more sites than this.</summary>
    private const double MostSitesPerRoute = 30;

    /// <summary>The walks' cycles lose a few percent, so the heaviest route is tried only if it is this much over what is proved.</summary>
    private const double LeastGap = 1.1;

    public Features Supports =>
        Features.Routes | Features.Objectives | Features.Depots | (Features.Limits & ~Features.MainWeightOnSites) | Features.OptionalNodes;

    public double Share => 6;

    public Model? WorksOn(QuickBounds quick) =>
        quick is { Asked.Streets: null, Model: { SiteCount: > 1 and <= MostSites } model } && model.Objective switch
        {
            Objective.Heaviest => model is { HasDepot: true, MaxParts: > 1 },
            Objective.Count => Limited(quick) is { } limited && (model.HasDepot || model.SiteCount <= MostSitesPerRoute * quick.Count(limited)),
            _ => model.HasDepot && Limited(quick) is not null,
        } ? model : null;

    public double Prove(QuickBounds quick, double known, double upperBound, double effort, CancellationToken stop)
    {
        var model = quick.Model;
        var limited = model.Objective == Objective.Heaviest ? quick.Main : Limited(quick)!;
        var travel = model.Objective == Objective.Count ? limited : quick.Main;
        if (WalkSites.Seconds(travel) > effort / 4 || (model.Objective == Objective.Heaviest && !(known > 0 && upperBound > LeastGap * known)))
            return 0;

        // For the heaviest route the prizes are made for a guess at it, and then prove what they can up to that.
        var (limit, parts) = model.Objective switch
        {
            Objective.Heaviest => ((known + Math.Min(upperBound, 1.5 * known)) / 2, model.MaxParts),
            Objective.Count => (quick.LimitsOf(limited).Largest, (int)known),
            _ => (quick.LimitsOf(limited).Largest, quick.Count()),
        };
        try
        {
            var sites = WalkSites.Of(travel, limited.Weight, limit, stop);
            return PrizePlan.Prove(sites, quick, parts, effort - WalkSites.Seconds(travel), stop) is not var (proof, kept) ? 0
                : model.Objective == Objective.Heaviest ? proof.Heaviest(parts, stop)
                : model.Objective == Objective.Count ? proof.Count()
                : proof.Total(kept == model.SiteCount ? parts : 1) + travel.SumAtSites;
        }
        catch (OperationCanceledException)
        {
            return 0;
        }
    }

    /// <summary>Of the limits that walks can keep to, the one that needs the most parts.</summary>
    private static WeightProfile? Limited(QuickBounds quick) => quick.Profiles
        .Where(profile => quick.LimitsOf(profile).Bound is > 0 and < double.PositiveInfinity && (quick.Model.Objective == Objective.Count
            ? profile.Weight.IsOnEdges
            : !profile.Weight.IsOnEdges || profile.Weight.Column == quick.Main.Weight.Column))
        .MaxBy(quick.Count);
}
