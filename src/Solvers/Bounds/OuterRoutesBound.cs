using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Lagrangian;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// Held and Karp's bound on the sites furthest from the depots alone. Cutting the nearer sites out of a cover leaves a cover of the
/// rest that is no heavier. On all the sites the relaxation lets most routes stay at home; here each has to pay for the way out.
/// </summary>
internal sealed class OuterRoutesBound : ITightBound
{
    /// <summary>The shares of the sites that are tried, on half the effort. The best of them gets the other half.</summary>
    private static readonly double[] Shares = [0.93, 0.82, 0.68, 0.5, 0.3, 0.12];

    public Features Supports => Features.Routes | Features.MinimiseCount | Features.MinimiseHeaviest | Features.Depots
        | (Features.Limits & ~Features.MainWeightOnSites) | Features.OptionalNodes;

    public double Share => 0.85;

    public Model? WorksOn(QuickBounds quick) => quick is { Asked.Streets: null, Model: { HasDepot: true, MaxParts: > 1 } } ? quick.Model : null;

    public double Prove(QuickBounds quick, double known, double upperBound, double effort, CancellationToken stop)
    {
        var model = quick.Model;
        if (model.Objective == Objective.Heaviest)
            return Heaviest(quick, quick.Main, model.MaxParts, upperBound, effort, stop);

        // If the heaviest of so many parts is over the limit, it takes one more.
        var profile = quick.Profiles.Where(each => each.Weight.IsOnEdges).MaxBy(quick.Count)!;
        double limit = quick.LimitsOf(profile).Largest;
        while (double.IsFinite(limit) && known < Math.Min(upperBound, model.MaxParts)
            && Heaviest(quick, profile, (int)known, Math.BitIncrement(limit), effort /= 2, stop) > limit)
        {
            known++;
        }
        return known;
    }

    private static double Heaviest(QuickBounds quick, WeightProfile profile, int parts, double enough, double effort, CancellationToken stop)
    {
        var model = quick.Model;
        if (!SubgradientAscent.CanAfford(model, model.SiteCount, effort / 2 / Shares.Sum()) || ForShortcuts(profile) is not { } weight)
            return 0;
        double[] fromDepot = profile.FromDepot!;
        int[] inwards = [.. model.Sites.OrderByDescending(site => fromDepot[site])];
        (double Bound, int Size) best = (0, 0);
        foreach (int size in Shares.Select(share => (int)(share * inwards.Length)).Distinct().Where(size => size > parts))
        {
            if (best.Bound < enough && Raise(size, effort / 2 * size / (Shares.Sum() * inwards.Length)) is var bound && bound > best.Bound)
                best = (bound, size);
        }
        return best.Size == 0 || best.Bound >= enough ? best.Bound : Math.Max(best.Bound, Raise(best.Size, effort / 2));

        double Raise(int size, double seconds) => SubgradientAscent.Raise(
            new KForestRelaxation(model, weight, inwards[..size], new BoundTarget.Heaviest(parts, 0, enough), fromDepot),
            quick, seconds, stop);
    }

    /// <summary>
    /// The weight, lowered until no edge is heavier than a detour; or null. Where no rounded edge is below m, rounding changes each by
    /// at most 1/2 in m, so a detour is at least (m - 1/2) / (m + 1/2) of the edge.
    /// </summary>
    private static Weight? ForShortcuts(WeightProfile profile)
    {
        var weight = profile.Weight;
        if (weight.Instance is not PointInstance { Metric: Metric.Rounded } points)
            return TriangleInequality.AllowsShortcuts(weight) ? weight : null;
        var forest = SpanningForest.Of(points, column: 0, threads: 1);
        int first = Array.FindIndex(forest.Edges, edge => points.Space.Distance(edge.From, edge.To) > 0);
        return first >= 0 && forest.Lengths[first] is > 0 and double least
            ? weight with { Factor = weight.Factor * (least - 0.5) / (least + 0.5) }
            : null;
    }
}
