using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>
/// Settles whether columns called x and y hold degrees. A reader that cannot tell takes them for a plane and gives the warning
/// <see cref="InDoubt"/>. Warnings are stored with instances and results, so every runner and writer reaches the same answer.
/// </summary>
internal static class Degrees
{
    public const string InDoubt =
        "x and y look like longitude and latitude, but are read as a plane; give --coordinates degrees or --coordinates plane.";

    private const string Settled =
        "x and y are read as longitude and latitude, because the problem is in km or miles; --coordinates says so for certain.";

    /// <summary>The instance on the globe if it was in doubt and the problem speaks of km or miles; otherwise the same instance.</summary>
    public static Instance Settle(Instance instance, Problem problem)
    {
        if (!instance.Warnings.Contains(InDoubt))
            return instance;
        Quantity[] quantities = [.. problem.Bounds.Values, .. problem.Fleet.Select(entry => entry.Bound), problem.Speed ?? default];
        return quantities.Any(quantity => quantity.Unit is Unit.Kilometres or Unit.Miles or Unit.KilometresPerHour or Unit.MilesPerHour)
            ? OnGlobe(instance)
            : instance;
    }

    /// <summary>The instance as <see cref="Settle"/> left it for the problem that gave this result.</summary>
    public static Instance AsSolved(Instance instance, Result result) =>
        result.Warnings.Contains(Settled) && instance.Warnings.Contains(InDoubt) ? OnGlobe(instance) : instance;

    private static Instance OnGlobe(Instance instance) => instance is not PointInstance points ? instance : instance.Derive(
        typeof(Degrees),
        () => new PointInstance(points.NodeIds, Metric.Sphere, points.X, points.Y)
        {
            Warnings = [.. points.Warnings.Select(warning => warning == InDoubt ? Settled : warning)],
            SiteColumns = points.SiteColumns,
        });
}
