using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Coppice.Solvers.Geometry;

/// <summary>Finds each point's nearest others in a k-d tree.</summary>
internal static class NearestPoints<TNorm>
    where TNorm : struct, INorm
{
    private const int LeavesAtOnce = 512;

    /// <summary>The search by packets is compiled when it is first used, which takes longer than it saves on fewer points than this.</summary>
    private const int PacketsFrom = 30_000;

    /// <summary>For each place in the tree, the places of its <paramref name="count"/> nearest, nearest first; -1 where there are too few.</summary>
    public static int[] OfAll(KdTree tree, int count, int threads) =>
        OfAll(tree, count, threads, byPackets: tree.Points.Length >= PacketsFrom && HasWideVectors());

    /// <param name="byPackets">Whether to use <see cref="PacketSearch{TNorm}"/>, which gives the same lists.</param>
    public static int[] OfAll(KdTree tree, int count, int threads, bool byPackets)
    {
        int[] nearest = GC.AllocateUninitializedArray<int>(tree.Points.Length * count);
        Threading.For((tree.FirstLeaf + LeavesAtOnce - 1) / LeavesAtOnce, threads, batch =>
        {
            double[] gaps = new double[count];
            var packets = byPackets ? new PacketSearch<TNorm>(tree, count) : null;
            int first = tree.FirstLeaf + batch * LeavesAtOnce;
            for (int leaf = first; leaf < Math.Min(first + LeavesAtOnce, tree.Nodes.Length); leaf++)
            {
                packets?.Find(leaf, nearest);
                for (int place = tree.Nodes[leaf].Start; packets is null && place < tree.Nodes[leaf].End; place++)
                    Find(tree, leaf, place, nearest.AsSpan(place * count, count), gaps);
            }
        });
        return nearest;
    }

    /// <summary>Kept apart, since a method that asks this cannot be compiled ahead of time.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool HasWideVectors() => Vector256.IsHardwareAccelerated;

    /// <summary>Searches outwards: the point's own leaf, then the sibling of each node above it.</summary>
    private static void Find(KdTree tree, int leaf, int place, Span<int> nearest, Span<double> gaps)
    {
        nearest.Fill(-1);
        gaps.Fill(double.PositiveInfinity);
        ref readonly var point = ref tree.Points[place];
        Visit(tree, leaf, place, nearest, gaps);
        for (int node = leaf; node > 1; node /= 2)
        {
            if (KdTree.Gap<TNorm>(point, tree.Nodes[node ^ 1]) < gaps[^1])
                Visit(tree, node ^ 1, place, nearest, gaps);
        }
    }

    private static void Visit(KdTree tree, int node, int place, Span<int> nearest, Span<double> gaps)
    {
        var points = tree.Points;
        var point = points[place];
        if (node >= tree.FirstLeaf)
        {
            for (int other = tree.Nodes[node].Start, end = tree.Nodes[node].End; other < end; other++)
            {
                double gap = KdTree.Gap<TNorm>(point, points[other]);
                if (gap < gaps[^1] && other != place)
                    Insert(other, gap, nearest, gaps);
            }
            return;
        }

        double left = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node]), right = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node + 1]);
        int nearer = left <= right ? 2 * node : 2 * node + 1;
        if (double.MinNative(left, right) < gaps[^1])
            Visit(tree, nearer, place, nearest, gaps);
        if (double.MaxNative(left, right) < gaps[^1])
            Visit(tree, nearer ^ 1, place, nearest, gaps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(int place, double gap, Span<int> nearest, Span<double> gaps)
    {
        int at = gaps.Length - 1;
        for (; at > 0 && gaps[at - 1] > gap; at--)
            (gaps[at], nearest[at]) = (gaps[at - 1], nearest[at - 1]);
        gaps[at] = gap;
        nearest[at] = place;
    }
}
