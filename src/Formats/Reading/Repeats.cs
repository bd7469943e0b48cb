using System.Numerics;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>
/// Finds a repeated text. A table of a million would miss the cache on every row, so two bit sets first clear most of
/// them.
/// </summary>
internal static class Repeats
{
    /// <summary>The two positions of the first text that stands twice, if any does.</summary>
    public static (int First, int Second)? Find(TextColumn texts)
    {
        if (Rise(texts))
            return null;
        int words = (int)BitOperations.RoundUpToPowerOf2((uint)texts.Count / 4 + 1);
        int[] bits = new int[texts.Count];
        for (int index = 0; index < bits.Length; index++)
        {
            var hash = new HashCode();
            hash.AddBytes(texts.Utf8(index));
            bits[index] = hash.ToHashCode() & (64 * words - 1);
        }
        long[] once = new long[words], twice = new long[words];
        foreach (int bit in bits)
        {
            twice[bit >> 6] |= once[bit >> 6] & 1L << bit;
            once[bit >> 6] |= 1L << bit;
        }

        var suspects = new TextColumn.Builder();
        List<int> positions = [];
        for (int index = 0; index < bits.Length; index++)
        {
            if ((twice[bits[index] >> 6] & 1L << bits[index]) == 0)
                continue;
            suspects.Add(texts.Utf8(index));
            positions.Add(index);
        }
        return new TextIndex(suspects.Build()).Repeat is var (first, second) ? (positions[first], positions[second]) : null;
    }

    /// <summary>Whether each is longer than the one before, or as long and later in order, as serial numbers are.</summary>
    private static bool Rise(TextColumn texts)
    {
        for (int index = 1; index < texts.Count; index++)
        {
            ReadOnlySpan<byte> before = texts.Utf8(index - 1), text = texts.Utf8(index);
            if (text.Length < before.Length || (text.Length == before.Length && text.SequenceCompareTo(before) <= 0))
                return false;
        }
        return true;
    }
}
