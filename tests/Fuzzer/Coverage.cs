using System.Numerics;
using System.Runtime.InteropServices;

namespace Coppice.Fuzzer;

/// <summary>Which branches an input took, from the counters that SharpFuzz writes into an assembly, kept as AFL keeps them.</summary>
internal sealed unsafe class Coverage
{
    private const int Size = 1 << 16;

    /// <summary>For each branch, a bit for each power of two that its count has reached.</summary>
    private readonly byte[] seen = new byte[Size];

    public Coverage() => SharpFuzz.Common.Trace.SharedMem = (byte*)NativeMemory.AllocZeroed(Size);

    public int Branches => seen.Count(bits => bits != 0);

    /// <summary>Rewrites the assembly in place. The tight loops of the outlines and regular expressions are left fast.</summary>
    public static void Instrument(string path) => SharpFuzz.Fuzzer.Instrument(
        path,
        type => type.StartsWith("Coppice.", StringComparison.Ordinal) && !type.EndsWith(".Countries", StringComparison.Ordinal),
        SharpFuzz.Options.Value);

    /// <summary>Takes in and clears the counters.</summary>
    /// <returns>Whether they showed anything new.</returns>
    public bool Collect()
    {
        var counts = new Span<byte>(SharpFuzz.Common.Trace.SharedMem, Size);
        bool isNew = false;
        for (int branch = 0; counts[branch..].IndexOfAnyExcept((byte)0) is >= 0 and int skipped; branch++)
        {
            branch += skipped;
            byte bit = (byte)(1 << BitOperations.Log2(counts[branch]));
            isNew |= (seen[branch] & bit) == 0;
            seen[branch] |= bit;
        }
        counts.Clear();
        SharpFuzz.Common.Trace.PrevLocation = 0;
        return isNew;
    }
}
