using System.Runtime.CompilerServices;

namespace Coppice.Solvers;

/// <summary>Seeded random bits (SplitMix64), the same on every machine and runtime.</summary>
internal struct SplitMix64(ulong state)
{
    private const int ToleranceBits = 10;

    /// <summary>Evenly spaced quantiles of the exponential distribution.</summary>
    private static readonly float[] Tolerances =
        [.. Enumerable.Range(0, 1 << ToleranceBits).Select(index => (float)-Math.Log((index + 0.5) / (1 << ToleranceBits)))];

    public static SplitMix64 From(params ReadOnlySpan<long> seeds)
    {
        var random = new SplitMix64(0);
        foreach (long seed in seeds)
            random = new SplitMix64(random.Next() ^ (ulong)seed);
        return random;
    }

    /// <summary>How much worse a move may be and still be taken, from the low bits of a draw. When cold, it must gain more than rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Tolerance(ulong bits, double temperature) => temperature * Tolerances[bits & ((1 << ToleranceBits) - 1)] - 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public int Below(int limit) => (int)((Next() >> 32) * (uint)limit >> 32);

    public double Fraction() => (Next() >> 11) / (double)(1UL << 53);
}
