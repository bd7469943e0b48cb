using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Coppice.Solvers.Geometry;

/// <summary>
/// The search of <see cref="NearestPoints{TNorm}"/> for four points of a leaf at once, one in each lane of a vector. Each lane meets
/// the leaves in the order that its point would alone, so ties fall the same way. A lane sits out a visit by having an infinite gap.
/// </summary>
internal sealed class PacketSearch<TNorm>(KdTree tree, int count)
    where TNorm : struct, INorm
{
    private const int Lanes = 4;

    /// <summary>Nearest first. Places are held as doubles, so that one comparison selects both them and their gaps.</summary>
    private readonly (Vector256<double> Gaps, Vector256<double> Places)[] lists = new (Vector256<double>, Vector256<double>)[count];

    private Vector256<double> x, y, z, places;

    private static Vector256<double> Infinite => Vector256.Create(double.PositiveInfinity);

    /// <summary>Fills in the lists of a leaf's points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(int leaf, int[] nearest)
    {
        for (int first = tree.Nodes[leaf].Start, end = tree.Nodes[leaf].End; first < end; first += Lanes)
        {
            // Spare lanes repeat the last point.
            Load(first, Math.Min(first + 1, end - 1), Math.Min(first + 2, end - 1), Math.Min(first + 3, end - 1));
            Visit(leaf, Vector256<double>.Zero);
            for (int node = leaf; node > 1; node /= 2)
                VisitIfNear(node ^ 1, GapsTo(node ^ 1));
            for (int lane = 0; lane < Math.Min(Lanes, end - first); lane++)
            {
                for (int rank = 0; rank < count; rank++)
                    nearest[(first + lane) * count + rank] = double.ConvertToIntegerNative<int>(lists[rank].Places[lane]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Outside(Vector256<double> values, double min, double max) =>
        values - Vector256.MinNative(Vector256.MaxNative(values, Vector256.Create(min)), Vector256.Create(max));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(int a, int b, int c, int d)
    {
        var points = tree.Points;
        x = Vector256.Create(points[a].X, points[b].X, points[c].X, points[d].X);
        y = Vector256.Create(points[a].Y, points[b].Y, points[c].Y, points[d].Y);
        z = Vector256.Create(points[a].Z, points[b].Z, points[c].Z, points[d].Z);
        places = Vector256.Create((double)a, b, c, d);
        foreach (ref var entry in lists.AsSpan())
            entry = (Infinite, Vector256.Create(-1.0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> GapsTo(int node)
    {
        ref readonly var box = ref tree.Nodes[node];
        return TNorm.Of(Outside(x, box.MinX, box.MaxX), Outside(y, box.MinY, box.MaxY), Outside(z, box.MinZ, box.MaxZ));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void VisitIfNear(int node, Vector256<double> gaps)
    {
        var near = Vector256.LessThan(gaps, lists[^1].Gaps);
        if (near.ExtractMostSignificantBits() != 0)
            Visit(node, Vector256.AndNot(Infinite, near));
    }

    /// <param name="absent">Infinite in the lanes that sit this visit out, and zero in the others.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int node, Vector256<double> absent)
    {
        if (node < tree.FirstLeaf)
        {
            Vector256<double> left = GapsTo(2 * node) + absent, right = GapsTo(2 * node + 1) + absent;
            var leftFirst = Vector256.LessThanOrEqual(left, right);
            VisitIfNear(2 * node, Vector256.ConditionalSelect(leftFirst, left, Infinite));
            VisitIfNear(2 * node + 1, right);
            VisitIfNear(2 * node, Vector256.ConditionalSelect(leftFirst, Infinite, left));
            return;
        }

        var (start, entries) = (tree.Nodes[node].Start, lists);
        var other = Vector256.Create((double)start);
        foreach (ref readonly var point in tree.Points.AsSpan(start, tree.Nodes[node].End - start))
        {
            var gaps = TNorm.Of(x - Vector256.Create(point.X), y - Vector256.Create(point.Y), z - Vector256.Create(point.Z))
                + (absent | (Vector256.Equals(other, places) & Infinite));
            if (Vector256.LessThan(gaps, entries[^1].Gaps).ExtractMostSignificantBits() != 0)
                Insert(entries, gaps, other);
            other += Vector256<double>.One;
        }
    }

    /// <summary>From the first entry that is further than the new one, each takes what the one before it held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert((Vector256<double> Gaps, Vector256<double> Places)[] entries, Vector256<double> gaps, Vector256<double> place)
    {
        var (carriedGaps, carriedPlaces) = (gaps, place);
        foreach (ref var entry in entries.AsSpan())
        {
            Vector256<double> heldGaps = entry.Gaps, heldPlaces = entry.Places, further = Vector256.LessThan(gaps, heldGaps);
            entry.Gaps = Vector256.MinNative(heldGaps, carriedGaps);
            entry.Places = Vector256.ConditionalSelect(further, carriedPlaces, heldPlaces);
            carriedGaps = Vector256.MaxNative(heldGaps, gaps);
            carriedPlaces = Vector256.ConditionalSelect(further, heldPlaces, place);
        }
    }
}
