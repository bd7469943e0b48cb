using System.Runtime.CompilerServices;

namespace Coppice.Solvers;

/// <summary>A seeded random number generator (Steele, Lea and Flood, 2014), which gives the same bits on every machine and runtime.</summary>
internal struct SplitMix64(ulong state)
{
    public static SplitMix64 From(params ReadOnlySpan<long> seeds)
    {
        var random = new SplitMix64(0);
        foreach (long seed in seeds)
            random = new SplitMix64(random.Next() ^ (ulong)seed);
        return random;
    }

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
