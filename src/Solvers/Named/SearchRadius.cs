using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>Turns a weight between points back into a straight length, for a search of the k-d tree.</summary>
internal static class SearchRadius
{
    /// <summary>The tree and TSPLIB's formulas round differently, but by far less than this.</summary>
    private const double Margin = 1 + 1e-6;

    /// <summary>A length in the points' space beyond which every edge weighs more than <paramref name="reach"/>.</summary>
    public static double Of(Weight weight, double reach)
    {
        var metric = ((PointInstance)weight.Instance).Metric;

        // The weight never falls as the length grows, and nor does a positive number as its bit pattern does.
        long low = 0, high = BitConverter.DoubleToInt64Bits(double.PositiveInfinity);
        while (high - low > 1)
        {
            long middle = low + (high - low) / 2;
            bool isWithin = weight.Factor * PointInstance.FromNorm(metric, BitConverter.Int64BitsToDouble(middle)) <= reach;
            (low, high) = isWithin ? (middle, high) : (low, middle);
        }
        return BitConverter.Int64BitsToDouble(high) * Margin;
    }
}
