using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Coppice.Solvers.Bounds.Walks;

/// <summary>How a <see cref="WalkTable"/> makes one gain out of those of several walks, in each lane.</summary>
internal interface IMaximum
{
    static abstract Vector256<float> Of(ReadOnlySpan<Vector256<float>> gains);
}

internal readonly struct HardMaximum : IMaximum
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Of(ReadOnlySpan<Vector256<float>> gains)
    {
        var most = Vector256.Create(WalkTable.Nothing);
        foreach (var gain in gains)
            most = Vector256.MaxNative(most, gain);
        return most;
    }
}

/// <summary>The logarithm of the sum of 2^gain. A float's bits are nearly its logarithm, which is near enough and needs no series.</summary>
internal readonly struct SoftMaximum : IMaximum
{
    /// <summary>What doubling a float adds to its bits, and the bits of one.</summary>
    private const int Doubling = 1 << 23, One = 127 << 23;

    /// <summary>A gain further below the most than this adds nothing that a float can hold.</summary>
    private const float Negligible = -60;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Of(ReadOnlySpan<Vector256<float>> gains)
    {
        var (most, sum) = (HardMaximum.Of(gains), Vector256<float>.Zero);
        foreach (var gain in gains)
        {
            var exponent = Vector256.MaxNative(gain - most, Vector256.Create(Negligible));
            sum += (Vector256.ConvertToInt32Native(exponent * Doubling) + Vector256.Create(One)).AsSingle();
        }
        return most + Vector256.ConvertToSingle(sum.AsInt32() - Vector256.Create(One)) * (1f / Doubling);
    }
}
