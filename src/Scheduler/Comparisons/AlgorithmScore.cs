namespace Coppice.Scheduler.Comparisons;

/// <summary>What one algorithm's succeeded jobs in a batch came to.</summary>
internal sealed class AlgorithmScore(string algorithm)
{
    private int ratios;
    private double ratioSum, seconds;

    public string Algorithm { get; } = algorithm;

    public int Jobs { get; private set; }

    public int WithoutCover { get; private set; }

    public double MeanSeconds => seconds / Jobs;

    /// <summary>Null, like the worst, until one of its covers has a ratio.</summary>
    public double? MeanRatio => ratios == 0 ? null : ratioSum / ratios;

    /// <summary>The first job with the highest ratio.</summary>
    public (long Job, double Ratio)? Worst { get; private set; }

    public void Count(double jobSeconds, bool hasCover)
    {
        Jobs++;
        WithoutCover += hasCover ? 0 : 1;
        seconds += jobSeconds;
    }

    public void Add(long job, double ratio)
    {
        ratios++;
        ratioSum += ratio;
        if (Worst is null || ratio > Worst.Value.Ratio)
            Worst = (job, ratio);
    }
}
