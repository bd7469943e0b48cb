using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// What any number of tours pass makes every junction even, so it weighs at least a minimum T-join: in the edges' lengths, or in what the
/// <see cref="DepotCuts"/> leave of them on top of those cuts. Directed, it also balances every junction. One path does the same but for
/// its two ends.
/// </summary>
internal sealed class PostmanBound : ITightBound
{
    public Features Supports => StreetBound.Supports;

    public double Share => 1;

    /// <summary>What a postman's walk by <see cref="Model.Travel"/> proves of the objective.</summary>
    public static double From(Model model, PostmanWalk walk)
    {
        if (!model.Main.IsOnEdges || (model.Shape == Shape.Path && model.MaxParts > 1))
            return 0;
        double total = StreetBound.Safely * (model.Main.AtSites!.Sum() + model.Main.Factor * walk.LeastPassed);
        var limits = new FleetLimits(model.IsWeak ? double.PositiveInfinity : model.Main.Bound, model.Fleet);
        return model.Objective.Of(limits.PartsFor(total, 0, model.SiteCount), total / model.MaxParts, total);
    }

    public Model? WorksOn(QuickBounds quick) =>
        quick.Asked is { Streets: not null } and ({ Shape: Shape.Tour } or { MaxParts: 1 }) ? Relaxations.OfArcs(quick.Asked) : null;

    public double Prove(QuickBounds quick, double known, double upperBound, double effort, CancellationToken stop)
    {
        var model = WorksOn(quick)!;
        var limit = new WorkLimit(effort, stop);
        return model.Objective switch
        {
            Objective.Total => Total(quick, quick.Main, quick.LimitsOf(quick.Main), limit),
            Objective.Heaviest => Total(quick, quick.Main, quick.LimitsOf(quick.Main, upperBound), limit) / model.MaxParts,
            _ => quick.Profiles.Select(profile => (Profile: profile, Limits: quick.LimitsOf(profile)))
                .Where(each => double.IsFinite(each.Limits.Bound))
                .Select(each => each.Limits.PartsFor(Total(quick, each.Profile, each.Limits, limit), 0, model.SiteCount))
                .DefaultIfEmpty().Max(),
        };
    }

    private double Total(QuickBounds quick, WeightProfile profile, FleetLimits limits, WorkLimit limit)
    {
        if (StreetBound.For(quick.Asked, profile) is not { } bound)
            return 0;
        var (model, weight) = (WorksOn(quick)!, profile.Weight);
        var required = RequiredStreets.Of(model);
        double passed = 0;
        if (bound.Cuts?.Share(limits.Largest) is ( > 0 and double byCuts, var left))
            passed = byCuts + Join(left);
        passed = Math.Max(passed, weight.Factor * Join(required.Undirected.Weights[weight.Column]));
        if (model.Instance is NetworkInstance { IsDirected: true } network && !limit.IsSpent)
            passed = Math.Max(passed, weight.Factor * required.Balance(network.Graph.Weights[weight.Column], limit).Deadheads.Least);
        return StreetBound.Safely * (bound.Served + passed);

        double Join(double[] lengths) => TJoin.Of(required.Undirected, lengths, required.IsOdd, required.Open, limit)?.Least ?? 0;
    }
}
