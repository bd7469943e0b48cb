using System.Numerics;
using System.Runtime.CompilerServices;

namespace Coppice.Solvers.Travel;

/// <summary>The lengths of links between pairs of nodes, in a table of fixed size that forgets the older of them.</summary>
internal sealed class LinkCache
{
    /// <summary>A site's pairs lie within this many places of each other, and so mostly in the processor's cache together.</summary>
    private const int Spread = 128;

    private const ulong Scatter = 0x9E3779B97F4A7C15;

    /// <summary>For each place, the bits of its pair and then a length for each column. Each pair has two places, side by side.</summary>
    private readonly double[] entries;

    /// <summary>By a pair's first node: a Bloom filter of the second nodes ever added, which spares most misses a look at the table.</summary>
    private readonly ulong[] filters;
    private readonly int width, shift;
    private readonly bool directed;

    public LinkCache(int nodeCount, int columns, bool directed)
    {
        this.directed = directed;
        uint places = BitOperations.RoundUpToPowerOf2((uint)Math.Min(1 << 21, nodeCount * (long)Math.Min(nodeCount, Spread) + 2));
        width = 1 + columns;
        shift = 64 - BitOperations.Log2(places);
        entries = new double[(places + Spread + 1) * width];
        filters = new ulong[nodeCount];
    }

    /// <summary>A length for each column; empty if the pair is not kept. The two sites differ.</summary>
    public ReadOnlySpan<double> Find(int a, int b)
    {
        var (pair, at) = Locate(a, b);
        if ((filters[pair >> 32] & FilterBit(pair)) == 0)
            return [];
        return BitConverter.DoubleToInt64Bits(entries[at]) == pair ? entries.AsSpan(at + 1, width - 1)
            : BitConverter.DoubleToInt64Bits(entries[at + width]) == pair ? entries.AsSpan(at + width + 1, width - 1) : [];
    }

    /// <summary>Makes room for a pair that is not kept, for the caller to fill.</summary>
    public Span<double> Add(int a, int b)
    {
        var (pair, at) = Locate(a, b);
        filters[pair >> 32] |= FilterBit(pair);
        entries.AsSpan(at, width).CopyTo(entries.AsSpan(at + width));
        entries[at] = BitConverter.Int64BitsToDouble(pair);
        return entries.AsSpan(at + 1, width - 1);
    }

    private static ulong FilterBit(long pair) => 1UL << (int)((ulong)pair * Scatter >> 58);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Pair, int At) Locate(int a, int b)
    {
        uint low = (uint)(directed ? a : Math.Min(a, b)), high = (uint)(directed ? b : Math.Max(a, b));
        int place = (int)(low * Scatter >> shift) + (int)((high * Scatter >> 32) * Spread >> 32);
        return ((long)low << 32 | high, (place & ~1) * width);
    }
}
