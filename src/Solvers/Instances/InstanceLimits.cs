namespace Coppice.Solvers.Instances;

/// <summary>The largest instances that Coppice takes.</summary>
internal static class InstanceLimits
{
    public const int Sites = 5_000_000;
    public const int Edges = 20_000_000;
    public const int MatrixSites = 10_000;
    public const int Weights = 16;

    /// <summary>The largest coordinate or weight. Sums and squares of such numbers stay finite.</summary>
    public const double Magnitude = 1e100;
}
