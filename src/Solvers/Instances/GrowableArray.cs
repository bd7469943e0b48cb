using System.Runtime.CompilerServices;

namespace Coppice.Solvers.Instances;

/// <summary>
/// An array that grows only with what has been read, so a size that a header merely claims allocates nothing.
/// Room that is not yet used is never touched, since first touches are a third of the cost of reading.
/// </summary>
internal sealed class GrowableArray<T>
    where T : unmanaged
{
    private T[] items = [];

    public int Count { get; private set; }

    /// <summary>The claimed size. Growth pauses there, so that a true claim needs no last copy.</summary>
    public long Expected { get; set; }

    /// <summary>The items, followed by room that holds anything.</summary>
    public T[] Untrimmed => items;

    public ref T this[int index] => ref items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == items.Length)
            Grow(1);
        items[Count++] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<T> more)
    {
        if (items.Length - Count < more.Length)
            Grow(more.Length);
        more.CopyTo(new Span<T>(items, Count, more.Length));
        Count += more.Length;
    }

    /// <summary>Hands the items over; add no more afterwards.</summary>
    public T[] ToArray() => Count == items.Length ? items : items = Copy(Count);

    private void Grow(int more)
    {
        long size = Math.Max(16, (Count < 1 << 23 ? 4L : 2L) * Count + more);
        items = Copy((int)Math.Min(Array.MaxLength, Expected >= Count + more && Expected <= 2 * size ? Expected : size));
    }

    private T[] Copy(int size)
    {
        var copy = GC.AllocateUninitializedArray<T>(size);
        Array.Copy(items, copy, Count);
        return copy;
    }
}
