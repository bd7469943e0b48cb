using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Lagrangian;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// Paths and tours meet each of their sites at most twice, which a spanning forest need not. This relaxes that constraint in Lagrange's
/// way, as Held and Karp did for the travelling salesman: for each weight that may bind, and for each group of sites apart.
/// </summary>
internal sealed class HeldKarpBound : ITightBound
{
    /// <summary>The multipliers seldom add this much, so a weight that asks for far fewer parts than are known is left out.</summary>
    private const double MostGain = 1.25;

    public Features Supports =>
        Features.Routes | Features.Objectives | Features.Depots | (Features.Limits & ~Features.MainWeightOnSites) | Features.OptionalNodes;

    public double Share => 0.85;

    public double Prove(QuickBounds quick, double known, double upperBound, double effort, CancellationToken stop)
    {
        var model = quick.Model;
        if (model.Objective == Objective.Heaviest)
            return Raise(quick, quick.Main, model.Sites, new BoundTarget.Heaviest(model.MaxParts, known, upperBound), effort, stop);
        if (model.Objective == Objective.Total)
        {
            var total = new BoundTarget.Total(Math.Min(quick.Count(), model.MaxParts), model.MaxParts, known, upperBound);
            return Raise(quick, quick.Main, model.Sites, total, effort, stop);
        }

        int most = (int)Math.Min(upperBound, Math.Min(model.MaxParts + 1, model.SiteCount));
        WeightProfile[] binding = [.. quick.Profiles.Where(profile => known < most && profile.Weight.IsOnEdges
            && double.IsFinite(quick.LimitsOf(profile).Bound) && MostGain * quick.Count(profile) + 1 >= known)];
        foreach (var profile in binding)
        {
            var limits = quick.LimitsOf(profile);
            known = Math.Max(known, model.HasDepot || limits.IsMixed
                ? Raise(quick, profile, model.Sites, new BoundTarget.Count(limits, known, most), effort / binding.Length, stop)
                : ByGroup(quick, profile, limits, most, effort / binding.Length, stop));
        }
        return known;
    }

    /// <summary>No part leaves its group of sites, so each group's count is raised and rounded up on its own.</summary>
    private static double ByGroup(QuickBounds quick, WeightProfile profile, FleetLimits limits, int most, double effort, CancellationToken stop)
    {
        var model = profile.Model;
        var groups = new ClusterHierarchy(profile.Forest, model.Shape == Shape.Tour, model.Roles)
            .Groups(profile.Weight.AtSites, limits.Largest, profile.LongestEdge(limits), profile.MostSites(limits, quick.MostSites));
        double total = groups.Sum(group => group.Count);
        foreach (var (sites, count) in groups.Where(group => group.Sites.Length > 3))
        {
            var target = new BoundTarget.Count(limits, count, Math.Min(sites.Length, count + most - total));
            total += Raise(quick, profile, sites, target, effort * sites.Length / model.SiteCount, stop) - count;
        }
        return total;
    }

    private static double Raise(QuickBounds quick, WeightProfile profile, int[] sites, BoundTarget target, double effort, CancellationToken stop)
    {
        if (target.Known >= target.Enough || stop.IsCancellationRequested)
            return target.Known;
        var model = profile.Model;
        LagrangianRelaxation relaxation = model.HasDepot || target is BoundTarget.Count { Limits.IsMixed: true } or BoundTarget.Total
            ? new KForestRelaxation(model, profile.Weight, sites, target, profile.FromDepot)
            : new ClusterRelaxation(model, profile.Weight, sites, target);
        return SubgradientAscent.Raise(relaxation, quick, effort, stop);
    }
}
