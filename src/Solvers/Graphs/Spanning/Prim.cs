using System.Numerics;
using System.Runtime.InteropServices;

namespace Coppice.Solvers.Graphs.Spanning;

/// <summary>Prim's minimum spanning forest for dense weights, a vector of sites at a time.</summary>
internal static class Prim
{
    /// <summary>Below this many sites, compiling the vector loop takes longer than the plain one runs.</summary>
    private const int VectorsFrom = 128;

    /// <param name="row">The weights from one site to all; infinite where there is no edge.</param>
    public static Forest Span(int siteCount, Func<int, ReadOnlySpan<double>> row)
    {
        // A site in the forest has the gap NaN, which no comparison picks.
        double[] gaps = new double[siteCount];
        long[] parents = new long[siteCount];
        Array.Fill(gaps, double.PositiveInfinity);
        List<Edge> edges = [];
        List<double> lengths = [];
        for (int site = 0; site >= 0;)
        {
            if (double.IsFinite(gaps[site]))
            {
                edges.Add(new Edge((int)parents[site], site));
                lengths.Add(gaps[site]);
            }
            gaps[site] = double.NaN;
            var weights = row(site);
            var (done, least) = siteCount < VectorsFrom ? (0, double.PositiveInfinity) : RelaxVectors(site, weights, gaps, parents);
            for (int other = done; other < siteCount; other++)
            {
                if (weights[other] < gaps[other])
                    (gaps[other], parents[other]) = (weights[other], site);
                least = gaps[other] < least ? gaps[other] : least;
            }
            site = IndexOf(gaps, least);
        }
        return Forest.Sorted(siteCount, [.. edges], [.. lengths]);
    }

    private static (int Done, double Least) RelaxVectors(int site, ReadOnlySpan<double> weights, double[] gaps, long[] parents)
    {
        var least = new Vector<double>(double.PositiveInfinity);
        var parent = new Vector<long>(site);
        int at = 0;
        for (; at <= gaps.Length - Vector<double>.Count; at += Vector<double>.Count)
        {
            Vector<double> weight = new(weights[at..]), gap = new(gaps, at);
            var nearer = Vector.LessThan(weight, gap);
            gap = Vector.ConditionalSelect(nearer, weight, gap);
            gap.CopyTo(gaps, at);
            Vector.ConditionalSelect(nearer, parent, new Vector<long>(parents, at)).CopyTo(parents, at);
            least = Vector.ConditionalSelect(Vector.LessThan(gap, least), gap, least);
        }
        double result = least[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            result = Math.Min(result, least[lane]);
        return (at, result);
    }

    /// <summary>Compares bits, because the library's search is vectorised for integers only.</summary>
    private static int IndexOf(double[] gaps, double gap) =>
        MemoryMarshal.Cast<double, long>(gaps).IndexOf(BitConverter.DoubleToInt64Bits(gap));
}
