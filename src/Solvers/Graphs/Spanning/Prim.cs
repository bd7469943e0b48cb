using System.Numerics;
using System.Runtime.InteropServices;

namespace Coppice.Solvers.Graphs.Spanning;

/// <summary>Prim's minimum spanning forest for dense weights, a vector of nodes at a time.</summary>
internal static class Prim
{
    /// <summary>Below this many nodes, compiling the vector loop takes longer than the plain one runs.</summary>
    private const int VectorsFrom = 128;

    /// <param name="row">The weights from one node to all; infinite where there is no edge.</param>
    public static Forest Span(int nodeCount, Func<int, ReadOnlySpan<double>> row)
    {
        // A node in the forest has the gap NaN, which no comparison picks.
        double[] gaps = new double[nodeCount];
        long[] parents = new long[nodeCount];
        Array.Fill(gaps, double.PositiveInfinity);
        List<Edge> edges = [];
        List<double> lengths = [];
        for (int node = 0; node >= 0;)
        {
            if (double.IsFinite(gaps[node]))
            {
                edges.Add(new Edge((int)parents[node], node));
                lengths.Add(gaps[node]);
            }
            gaps[node] = double.NaN;
            var weights = row(node);
            var (done, least) = nodeCount < VectorsFrom ? (0, double.PositiveInfinity) : RelaxVectors(node, weights, gaps, parents);
            for (int other = done; other < nodeCount; other++)
            {
                if (weights[other] < gaps[other])
                    (gaps[other], parents[other]) = (weights[other], node);
                least = gaps[other] < least ? gaps[other] : least;
            }
            node = IndexOf(gaps, least);
        }
        return Forest.Sorted(nodeCount, [.. edges], [.. lengths]);
    }

    private static (int Done, double Least) RelaxVectors(int node, ReadOnlySpan<double> weights, double[] gaps, long[] parents)
    {
        var least = new Vector<double>(double.PositiveInfinity);
        var parent = new Vector<long>(node);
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
