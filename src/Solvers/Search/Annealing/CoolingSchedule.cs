using Coppice.Solvers.Search.Tuning;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Cooling;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>The temperature and the range of penalty weights over one cooling, as its time runs from zero to one.</summary>
/// <param name="movesPerSite">About how many moves there will be for each site.</param>
internal sealed class CoolingSchedule(double movesPerSite)
{
    private readonly double heat = Math.Clamp(Math.Pow(movesPerSite / AmpleMoves, HeatExponent), LeastHeat, 1);

    /// <summary>It stays low until late, so that load keeps flowing between parts.</summary>
    public static double LeastPenalty(double time) =>
        LowestPenalty * Math.Pow(SearchParameters.Penalties.Firm / LowestPenalty, Math.Pow(time, Hardening));

    public static double MostPenalty(double time) => Math.Pow(HighestPenalty, time);

    public double Temperature(double time) => heat * Hottest * Math.Pow(Coolest / Hottest, time);

    /// <summary>The number of moves between two updates of the penalty weights.</summary>
    public long Stride(int sites) => Math.Max(SearchParameters.Moves.Batch, (long)(sites * Math.Min(LongestStride, movesPerSite / Updates)));
}
