using System.Runtime.CompilerServices;

namespace Coppice.Solvers;

/// <summary>A loop that does nothing but read scattered items lets the processor fetch many at once, where real work waits for each.</summary>
internal static class Prefetching
{
    /// <returns>Their sum, which means nothing. The compiler would drop reads that nothing depends on.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double Touch(double[] items, ReadOnlySpan<int> indexes)
    {
        double sum = 0;
        foreach (int index in indexes)
            sum += items[index];
        return sum;
    }

    /// <summary>The same for the items at which some ranges start. A range may be empty, and start at the end.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int TouchStarts(byte[] items, int[] starts, ReadOnlySpan<int> indexes)
    {
        int sum = 0;
        foreach (int index in indexes)
            sum += starts[index] < items.Length ? items[starts[index]] : 0;
        return sum;
    }
}
