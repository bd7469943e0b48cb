namespace Coppice.Solvers.Search.Annealing;

/// <summary>The temperature and the range of prices over one cooling, as its time runs from zero to one.</summary>
/// <param name="sweeps">About how many moves there will be for each site.</param>
internal sealed class CoolingSchedule(double sweeps)
{
    /// <summary>The least price at the end of a cooling, at which few parts go over their bounds by chance.</summary>
    public const double FirmPrice = 4;

    private const double Hottest = 0.38, Coolest = 0.11;
    private const double LowestPrice = 0.2, HighestPrice = 10;

    /// <summary>A cooling of fewer sweeps than this runs cooler, since it has less time to mend what heat undoes.</summary>
    private const double AmpleSweeps = 1000;

    private const double PriceChanges = 400;

    private readonly double heat = Math.Clamp(Math.Pow(sweeps / AmpleSweeps, 0.25), 0.3, 1);

    /// <summary>It stays low until late, so that load keeps flowing between parts.</summary>
    public static double LeastPrice(double time) => LowestPrice * Math.Pow(FirmPrice / LowestPrice, Math.Pow(time, 4));

    public static double MostPrice(double time) => Math.Pow(HighestPrice, time);

    public double Temperature(double time) => heat * Hottest * Math.Pow(Coolest / Hottest, time);

    /// <summary>The number of moves between two changes of the prices.</summary>
    public long Stride(int sites) => Math.Max(128, (long)(sites * Math.Min(8, sweeps / PriceChanges)));
}
