using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// Proved bounds on the number of parts or, for a given number, on the heaviest. They hold for every kind of problem.
/// </summary>
internal static class LowerBounds
{
    /// <summary>The share of the effort that goes to sites that lie apart, where penalties can be used too.</summary>
    private const double ApartShare = 0.15;

    /// <summary>From spanning forests, service and the depot's distances, in near-linear time.</summary>
    public static double Quick(Model model, int threads) => Rounded(model, Quick(model, new Demands(model, threads)));

    /// <summary>At least <see cref="Quick(Model, int)"/>, and the same on every run with this effort. It uses one thread.</summary>
    /// <param name="upperBound">What a known cover achieves, past which there is nothing to prove; or infinity.</param>
    /// <param name="effort">About how many seconds to spend.</param>
    /// <param name="stop">Ends the work early, with what is proved by then.</param>
    public static double Tight(Model model, double upperBound, double effort, CancellationToken stop)
    {
        var demands = new Demands(model, threads: 1);
        double bound = Rounded(model, Quick(model, demands));
        bool walks = model.Shape != Shape.Tree;
        if (bound < upperBound)
            bound = Math.Max(bound, CliqueBound.Of(model, demands, upperBound, effort * (walks ? ApartShare : 1), stop));
        if (bound < upperBound && walks)
            bound = Math.Max(bound, new HeldKarpBound(model, demands, stop).Raise(bound, upperBound, effort * (1 - ApartShare)));
        return Rounded(model, bound);
    }

    private static double Quick(Model model, Demands demands) =>
        model.Parts is null ? Math.Min(demands.Count(), model.SiteCount) : demands.Heaviest();

    /// <summary>Where every edge and service is a whole number, so is the heaviest part.</summary>
    private static double Rounded(Model model, double bound)
    {
        var main = model.Main;
        bool whole = model.Parts is not null && main.Factor == 1 && AreWhole(main.Services ?? []) && model.Instance switch
        {
            PointInstance points => points.Metric is not (Metric.Plane or Metric.Sphere),
            MatrixInstance matrix => AreWhole(matrix.Matrices[main.Column]),
            _ => AreWhole(((NetworkInstance)model.Instance).Graph.Weights[main.Column]),
        };
        return whole && bound > 0 ? Math.Ceiling(bound / Weight.Slack) : bound;
    }

    private static bool AreWhole(double[] values)
    {
        foreach (double value in values)
        {
            if (value != Math.Floor(value))
                return false;
        }
        return true;
    }
}
