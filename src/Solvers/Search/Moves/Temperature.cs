using System.Runtime.CompilerServices;

namespace Coppice.Solvers.Search.Moves;

/// <summary>The Metropolis rule: a move that adds d to the cost is taken with probability <c>exp(-d / temperature)</c>.</summary>
/// <param name="Value">In the cost evaluator's units.</param>
/// <param name="LocalFactors">By site: the factor on the temperature there.</param>
internal readonly record struct Temperature(double Value, float[] LocalFactors)
{
    /// <summary>How many of a draw's lowest bits <see cref="Threshold"/> uses.</summary>
    public const int Bits = 10;

    /// <summary>Evenly spaced quantiles of the exponential distribution, which spare a logarithm for each move.</summary>
    private static readonly float[] Quantiles = [.. Enumerable.Range(0, 1 << Bits).Select(index => (float)-Math.Log((index + 0.5) / (1 << Bits)))];

    /// <summary>What the schedule asked for, for an operator whose links weigh nothing.</summary>
    public double InTypicalLinks { get; init; }

    /// <summary>A move at this site is taken if it adds less than this. At temperature zero it must gain more than rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Threshold(int site, ulong bits) => Value * LocalFactors[site] * Quantiles[bits & ((1 << Bits) - 1)] - 1e-12;
}
