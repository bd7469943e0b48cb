using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Lagrangian;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// The radial bound and Held and Karp's added together, each on its own part of every edge; see <see cref="RadialSplit"/>. It counts where
/// several routes have to cross the same empty country, which one spanning forest pays for only once.
/// </summary>
internal sealed class RadialBound : ITightBound
{
    /// <summary>The multipliers seldom add more than this to a spanning tree.</summary>
    private const double MostGain = 1.2;

    /// <summary>Radial sums are shaved by this much, so that rounding cannot lift a bound above a cover.</summary>
    private const double Safely = 1 - 1e-10;

    private const int BisectionSteps = 24;

    /// <summary>How much of each edge is tried as free, in mean edges of the spanning tree. Less suits routes of fewer sites.</summary>
    private static readonly double[] FreeShares = [1.3, 0.4];

    public Features Supports =>
        Features.Routes | Features.Objectives | Features.Depots | (Features.Limits & ~Features.MainWeightOnSites) | Features.OptionalNodes;

    public double Share => 4;

    /// <summary>Where every route fills a limit and the walks can be afforded, those prove more.</summary>
    public Model? WorksOn(QuickBounds quick) => quick is { Asked.Streets: null, Model: { HasDepot: true, MaxParts: > 1 } model }
        && (model.Objective == Objective.Heaviest || new RouteCoverBound().WorksOn(quick) is null) ? model : null;

    public double Prove(QuickBounds quick, double known, double upperBound, double effort, CancellationToken stop)
    {
        var (model, main) = (quick.Model, quick.Main);

        // The best share is remembered with what it promises. Without the time for four passes a share, none is tried.
        double[]? chosen = quick.Memory.Recall("radial share", 2);
        double[] shares = chosen is null ? FreeShares : [chosen[0]];
        double setup = 2 * shares.Length * new SiteRows(main.Weight, model.Sites).Seconds;
        if (2 * setup > effort || chosen?[1] <= known)
            return 0;
        try
        {
            var (share, split, promise) = shares.Select(Try).MaxBy(each => each.Promise);
            quick.Memory.Keep("radial share", [share, promise]);
            if (promise <= known)
                return 0;
            int most = (int)Math.Min(model.Objective == Objective.Count ? upperBound : model.MaxParts, Math.Min(model.MaxParts, model.SiteCount));
            var target = new BoundTarget.Total(Math.Min(quick.Count(), most), most, Known: 0, Enough: double.PositiveInfinity);
            var relaxation = new KForestRelaxation(model, main.Weight, model.Sites, target, split.RestFromDepot) { Split = split };
            double rest = SubgradientAscent.Raise(relaxation, quick, effort - setup, stop);
            double bound = OnObjective(quick, split, Math.Max(rest, split.RestTree + main.SumAtSites));
            return model.Objective == Objective.Count ? Math.Min(bound, most + 1) : bound;
        }
        catch (OperationCanceledException)
        {
            return 0;
        }

        (double Share, RadialSplit Split, double Promise) Try(double share)
        {
            var split = new RadialSplit(main, share * main.Forest.Lengths.Sum() / model.SiteCount, stop);
            return (share, split, OnObjective(quick, split, MostGain * split.RestTree + main.SumAtSites));
        }
    }

    /// <param name="rest">The least that the routes weigh together without their radial parts.</param>
    private static double OnObjective(QuickBounds quick, RadialSplit split, double rest)
    {
        var (model, packing) = (quick.Model, quick.Packing);
        if (model.Objective != Objective.Heaviest)
        {
            var (total, routes) = Within(double.PositiveInfinity);
            return model.Objective == Objective.Count ? routes : total;
        }

        // It cannot prove more than that each route goes to the furthest site, and takes its share of the rest.
        double low = 0, high = quick.Main.HeaviestAlone + rest / model.MaxParts;
        for (int step = 0; step < BisectionSteps; step++)
        {
            double cap = (low + high) / 2;
            (low, high) = Within(cap).Routes > model.MaxParts ? (cap, high) : (low, cap);
        }
        return low;

        (double Total, int Routes) Within(double cap)
        {
            var limits = quick.LimitsOf(quick.Main, cap);
            var (radial, routes) = split.Radial(limits, packing);
            double total = Safely * (radial + rest);
            return (total, Math.Max(routes, limits.PartsFor(total, 0, model.SiteCount)));
        }
    }
}
