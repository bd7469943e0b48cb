using System.Numerics;

namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>
/// Shortest distances in a matrix by Bellman and Ford's passes. Most matrices hold shortest distances already, and then two passes along
/// the rows settle them, several times sooner than Dijkstra's search, which going backwards must read down the columns.
/// </summary>
internal static class DenseBellmanFord
{
    /// <summary>A matrix that needs more has long detours, and is left to Dijkstra's search.</summary>
    private const int MostPasses = 6;

    /// <summary>By node: the distance from the nearest source, or backwards to it; null if a few passes do not settle that.</summary>
    /// <param name="cells">Row by row.</param>
    public static double[]? Search(double[] cells, ReadOnlySpan<int> sources, bool backwards)
    {
        int size = (int)Math.Sqrt(cells.Length);
        double[] distances = new double[size];
        Array.Fill(distances, double.PositiveInfinity);
        foreach (int source in sources)
        {
            for (int node = 0; node < size; node++)
                distances[node] = double.MinNative(distances[node], cells[backwards ? node * size + source : source * size + node]);
            distances[source] = 0;
        }
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double[] before = [.. distances];
            for (int node = 0; node < size; node++)
            {
                if (backwards)
                    distances[node] = double.MinNative(distances[node], LeastSum(cells.AsSpan(node * size, size), distances));
                else
                    Relax(distances[node], cells.AsSpan(node * size, size), distances);
            }
            if (distances.AsSpan().SequenceEqual(before))
                return distances;
        }
        return null;
    }

    private static double LeastSum(ReadOnlySpan<double> row, double[] distances)
    {
        var lanes = new Vector<double>(double.PositiveInfinity);
        int at = 0;
        for (; at + Vector<double>.Count <= row.Length; at += Vector<double>.Count)
            lanes = Vector.MinNative(lanes, new Vector<double>(row[at..]) + new Vector<double>(distances, at));
        double least = double.PositiveInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            least = double.MinNative(least, lanes[lane]);
        for (; at < row.Length; at++)
            least = double.MinNative(least, row[at] + distances[at]);
        return least;
    }

    private static void Relax(double own, ReadOnlySpan<double> row, double[] distances)
    {
        int at = 0;
        for (; at + Vector<double>.Count <= row.Length; at += Vector<double>.Count)
            Vector.MinNative(new Vector<double>(distances, at), new Vector<double>(row[at..]) + new Vector<double>(own)).CopyTo(distances, at);
        for (; at < row.Length; at++)
            distances[at] = double.MinNative(distances[at], row[at] + own);
    }
}
