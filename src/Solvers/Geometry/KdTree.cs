using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Coppice.Solvers.Geometry;

/// <summary>
/// A balanced k-d tree. Node 1 is the root and node i has children 2i and 2i + 1; nodes from <see cref="FirstLeaf"/> on
/// are leaves. Points are known by their place in <see cref="Points"/>, where near ones lie together.
/// </summary>
internal sealed class KdTree
{
    private const int LeafSize = 12;

    /// <param name="sites">The sites to hold; by default all.</param>
    public KdTree(Space space, int threads, int[]? sites = null)
    {
        var (x, y, z, _) = space;
        var points = Points = GC.AllocateUninitializedArray<Point>(sites?.Length ?? x.Length);
        Threading.ForRanges(points.Length, threads, (start, end) =>
        {
            for (int index = start; index < end; index++)
            {
                int site = sites?[index] ?? index;
                points[index] = new Point(x[site], y[site], z?[site] ?? 0, index);
            }
        });
        for (FirstLeaf = 1; (long)FirstLeaf * LeafSize < Points.Length;)
            FirstLeaf *= 2;
        Nodes = GC.AllocateUninitializedArray<Node>(2 * FirstLeaf);
        Nodes[0] = default;
        Nodes[1] = new Node { End = Points.Length };

        // The levels near the root are shared out node by node, and the rest subtree by subtree.
        int level = 1;
        for (; level < 4 * threads && threads > 1 && Points.Length / level > 10_000; level *= 2)
            Threading.For(level, threads, index => Divide(level + index));
        Threading.For(level, threads, index => Build(level + index));
    }

    public Point[] Points { get; }

    public Node[] Nodes { get; }

    public int FirstLeaf { get; }

    /// <summary>The least norm between a point and any point of a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Gap<TNorm>(in Point point, in Node node)
        where TNorm : struct, INorm => TNorm.Of(
            Outside(point.X, node.MinX, node.MaxX), Outside(point.Y, node.MinY, node.MaxY), Outside(point.Z, node.MinZ, node.MaxZ));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Gap<TNorm>(in Point a, in Point b)
        where TNorm : struct, INorm => TNorm.Of(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>For a point of a node: no point of the rest of the tree is nearer to it than this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Margin<TNorm>(in Point point, int node)
        where TNorm : struct, INorm
    {
        ref readonly var box = ref Nodes[node];
        double margin = double.MinNative(Inside(point.X, box.MinX, box.MaxX), Inside(point.Y, box.MinY, box.MaxY));
        if (Nodes[1].MinZ < Nodes[1].MaxZ)
            margin = double.MinNative(margin, Inside(point.Z, box.MinZ, box.MaxZ));
        return node == 1 ? double.PositiveInfinity : TNorm.Of(margin, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Inside(double value, double min, double max) => double.MinNative(value - min, max - value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Outside(double value, double min, double max) => value - double.MinNative(double.MaxNative(value, min), max);

    /// <summary>Quickselect: no point before <paramref name="middle"/> ends up further along the axis than any from there on.</summary>
    private static void Select(AlongAxis points, int count, int middle)
    {
        uint draw = 1;
        for (int low = 0, high = count - 1; low < high;)
        {
            draw = draw * 1664525 + 1013904223;
            double a = points.Key(low + (int)((ulong)draw * (uint)(high - low) >> 32)), b = points.Key(middle), c = points.Key(high);
            double pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            var (left, right) = HoarePartition.Swap(points, pivot, low, high);
            if (left <= right)
            {
                while (points.Key(left) < pivot)
                    left++;
                while (points.Key(right) > pivot)
                    right--;
                if (left == right)
                    (left, right) = (left + 1, right - 1);
            }
            if (middle > right)
                low = left;
            if (middle < left)
                high = right;
        }
    }

    private void Build(int node)
    {
        Divide(node);
        if (node >= FirstLeaf)
            return;
        Build(2 * node);
        Build(2 * node + 1);
    }

    /// <summary>Sets a node's box and, unless it is a leaf, gives its children half its points each, across its longest side.</summary>
    private void Divide(int index)
    {
        ref var node = ref Nodes[index];
        var points = Points.AsSpan(node.Start, node.End - node.Start);
        Vector128<double> min = Vector128.Create(double.MaxValue), max = Vector128.Create(double.MinValue);
        double minZ = double.MaxValue, maxZ = double.MinValue;
        foreach (ref var point in points)
        {
            var xy = Vector128.LoadUnsafe(ref Unsafe.As<Point, double>(ref point));
            min = Vector128.MinNative(min, xy);
            max = Vector128.MaxNative(max, xy);
            minZ = double.MinNative(minZ, point.Z);
            maxZ = double.MaxNative(maxZ, point.Z);
        }
        (node.MinX, node.MinY, node.MinZ) = (min[0], min[1], minZ);
        (node.MaxX, node.MaxY, node.MaxZ) = (max[0], max[1], maxZ);
        if (index >= FirstLeaf)
            return;

        double width = node.MaxX - node.MinX, height = node.MaxY - node.MinY, depth = maxZ - minZ;
        Select(new AlongAxis(points, width >= height && width >= depth ? 0 : height >= depth ? 1 : 2), points.Length, points.Length / 2);
        Nodes[2 * index] = new Node { Start = node.Start, End = node.Start + points.Length / 2 };
        Nodes[2 * index + 1] = new Node { Start = node.Start + points.Length / 2, End = node.End };
    }

    /// <param name="Index">The site, or its position among the sites that the tree was given.</param>
    internal readonly record struct Point(double X, double Y, double Z, int Index);

    internal struct Node
    {
        public double MinX, MaxX, MinY, MaxY, MinZ, MaxZ;
        public int Start, End;
    }

    private readonly ref struct AlongAxis(Span<Point> points, int axis) : IKeyedItems
    {
        private readonly Span<Point> points = points;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Key(int position) => Unsafe.Add(ref Unsafe.As<Point, double>(ref points[position]), axis);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Swap(int one, int other) => (points[one], points[other]) = (points[other], points[one]);
    }
}
