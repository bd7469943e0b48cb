using System.Runtime.CompilerServices;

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
        Points = new Point[sites?.Length ?? x.Length];
        for (int index = 0; index < Points.Length; index++)
        {
            int site = sites?[index] ?? index;
            Points[index] = new Point(x[site], y[site], z?[site] ?? 0, index);
        }
        for (FirstLeaf = 1; (long)FirstLeaf * LeafSize < Points.Length;)
            FirstLeaf *= 2;
        Nodes = new Node[2 * FirstLeaf];
        Nodes[1].End = Points.Length;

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Outside(double value, double min, double max) => value - double.MinNative(double.MaxNative(value, min), max);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Along(ref Point point, int axis) => Unsafe.Add(ref Unsafe.As<Point, double>(ref point), axis);

    /// <summary>Quickselect: no point before <paramref name="middle"/> ends up further along the axis than any from there on.</summary>
    private static void Select(Span<Point> points, int middle, int axis)
    {
        uint draw = 1;
        for (int low = 0, high = points.Length - 1; low < high;)
        {
            draw = draw * 1664525 + 1013904223;
            double a = Along(ref points[low + (int)((ulong)draw * (uint)(high - low) >> 32)], axis);
            double b = Along(ref points[middle], axis), c = Along(ref points[high], axis);
            double pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            int left = low, right = high;
            while (left <= right)
            {
                while (Along(ref points[left], axis) < pivot)
                    left++;
                while (Along(ref points[right], axis) > pivot)
                    right--;
                if (left > right)
                    break;
                (points[left], points[right]) = (points[right], points[left]);
                left++;
                right--;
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
        double minX = double.MaxValue, minY = minX, minZ = minX, maxX = double.MinValue, maxY = maxX, maxZ = maxX;
        foreach (ref readonly var point in points)
        {
            minX = double.MinNative(minX, point.X);
            maxX = double.MaxNative(maxX, point.X);
            minY = double.MinNative(minY, point.Y);
            maxY = double.MaxNative(maxY, point.Y);
            minZ = double.MinNative(minZ, point.Z);
            maxZ = double.MaxNative(maxZ, point.Z);
        }
        node.MinX = minX;
        node.MinY = minY;
        node.MinZ = minZ;
        node.MaxX = maxX;
        node.MaxY = maxY;
        node.MaxZ = maxZ;
        if (index >= FirstLeaf)
            return;

        double width = maxX - minX, height = maxY - minY, depth = maxZ - minZ;
        Select(points, points.Length / 2, width >= height && width >= depth ? 0 : height >= depth ? 1 : 2);
        Nodes[2 * index].Start = node.Start;
        Nodes[2 * index + 1].End = node.End;
        Nodes[2 * index].End = Nodes[2 * index + 1].Start = node.Start + points.Length / 2;
    }

    /// <param name="Index">The site, or its position among the sites that the tree was given.</param>
    internal readonly record struct Point(double X, double Y, double Z, int Index);

    internal struct Node
    {
        public double MinX, MaxX, MinY, MaxY, MinZ, MaxZ;
        public int Start, End;
    }
}
