using System.Numerics;
using System.Runtime.CompilerServices;

namespace Coppice.Solvers;

/// <summary>Items that are put in order by a key.</summary>
internal interface IKeyedItems
{
    double Key(int position);

    void Swap(int one, int other);
}

/// <summary>
/// The swaps of Hoare's partition. The plain loops mispredict a branch at every other item, so the items that are out of place are
/// first marked in a word, 64 at a time (after Edelkamp and Weiss, 2016). The same pairs are swapped.
/// </summary>
internal static class HoarePartition
{
    private const int Block = 64;

    /// <summary>Swaps the first item that is not below the pivot with the last that is not above it, and so on inwards until they meet.</summary>
    /// <returns>The first and last positions of what lies between the last pair that was swapped.</returns>
    public static (int Left, int Right) Swap<TItems>(TItems items, double pivot, int left, int right)
        where TItems : IKeyedItems, allows ref struct
    {
        // Bit i of `highs` is for the item at leftBlock + i, and bit i of `lows` for that at rightBlock - i.
        ulong highs = 0, lows = 0;
        for (int leftBlock = left - Block, rightBlock = right + Block; ;)
        {
            while (highs == 0)
            {
                if ((leftBlock += Block) >= right)
                    return (left, right);
                for (int at = Math.Min(leftBlock + Block, right) - 1; at >= leftBlock; at--)
                    highs = 2 * highs + Bit(items.Key(at) >= pivot);
            }
            while (lows == 0)
            {
                if ((rightBlock -= Block) <= left)
                    return (left, right);
                for (int at = Math.Max(rightBlock - Block, left) + 1; at <= rightBlock; at++)
                    lows = 2 * lows + Bit(items.Key(at) <= pivot);
            }
            for (; highs != 0 && lows != 0; highs &= highs - 1, lows &= lows - 1)
            {
                int high = leftBlock + BitOperations.TrailingZeroCount(highs), low = rightBlock - BitOperations.TrailingZeroCount(lows);
                if (high >= low)
                    return (left, right);
                items.Swap(high, low);
                (left, right) = (high + 1, low - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Bit(bool isSet) => isSet ? 1u : 0u;
}
