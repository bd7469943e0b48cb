using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>Proved lower bounds on a problem's objective. They hold for the input as it is written.</summary>
internal static class LowerBounds
{
    /// <summary>The quicker come first, since a slow machine may not get to the last.</summary>
    private static readonly ITightBound[] TightBounds =
    [
        new CliqueBound(), new AssignmentBound(), new HeldKarpBound(), new RouteCoverBound(), new RadialBound(), new OuterRoutesBound(),
        new PostmanBound(),
    ];

    /// <summary>From spanning forests, packing and the depots' distances, in near-linear time.</summary>
    public static double Quick(Model model, int threads) => Quick(new QuickBounds(model.ForProofs?.Invoke() ?? model, threads));

    /// <summary>What comes with a postman's walk at no further cost.</summary>
    public static double Of(Model model, PostmanWalk walk) => RoundedUp(model, PostmanBound.From(model, walk));

    /// <summary>At least <see cref="Quick(Model, int)"/>, and the same on every run with this effort. It uses one thread.</summary>
    /// <param name="upperBound">What a known cover achieves, past which there is nothing to prove; or infinity.</param>
    /// <param name="effort">About how many seconds to spend.</param>
    /// <param name="stop">Ends the work early, with what is proved by then.</param>
    /// <param name="memory">Where earlier calls left off, which this one updates.</param>
    /// <param name="isLate">In a timed run: whether the stop is so near that an ascent should end, to leave time for its proof.</param>
    public static double Tight(
        Model model, double upperBound, double effort, CancellationToken stop, BoundMemory? memory = null, Func<bool>? isLate = null)
    {
        model = model.ForProofs?.Invoke() ?? model;
        var quick = new QuickBounds(model, threads: 1) { Memory = memory ?? new(), IsLate = isLate ?? (() => false) };
        double known = Math.Max(Quick(quick), quick.Memory.Proved), bound = known;
        var suited = Array.FindAll(TightBounds, tight => tight.WorksOn(quick)?.IsWithin(tight.Supports) == true);
        double shares = suited.Sum(tight => tight.Share);
        foreach (var tight in suited)
        {
            if (bound >= upperBound || !double.IsFinite(quick.Main.HeaviestAlone) || stop.IsCancellationRequested)
                break;

            // An argument that was not tried leaves its effort to those after it.
            double own = effort * tight.Share / shares, proved = tight.Prove(quick, bound, upperBound, own, stop);
            (bound, effort, shares) = (Math.Max(bound, proved), proved > 0 ? effort - own : effort, shares - tight.Share);
        }
        return quick.Memory.Proved = Math.Max(known, RoundedUp(model, bound));
    }

    private static double Quick(QuickBounds quick) => RoundedUp(quick.Asked, quick.OnObjective());

    /// <summary>Where every edge and amount in the main weight is a whole number, so is the heaviest part, and so is the total.</summary>
    private static double RoundedUp(Model model, double bound)
    {
        var main = model.Main;
        bool whole = model.Objective != Objective.Count && main.Factor == 1 && AreWhole(main.AtSites ?? [])
            && (!main.IsOnEdges || HasWholeEdges(model.Instance, main.Column));
        return whole && bound > 0 ? Math.Ceiling(bound / Tolerance.Generous) : bound;
    }

    private static bool HasWholeEdges(Instance instance, int column) => instance switch
    {
        PointInstance points => points.Metric is not (Metric.Plane or Metric.Sphere),
        MatrixInstance matrix => AreWhole((matrix.AsWritten ?? matrix.Matrices)[column]),
        _ => AreWhole(((NetworkInstance)instance).Arcs.Weights[column]),
    };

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
