using System.Numerics;
using System.Runtime.CompilerServices;

namespace Coppice.Solvers.Graphs.Spanning;

/// <summary>
/// Sorts edges by length, with a quicksort that needs few branches and can use several threads. Covers depend on the order of equal
/// edges, so it picks the pivots that <see cref="Array.Sort{TKey, TValue}(TKey[], TValue[])"/> does, and leaves them in the same order.
/// </summary>
internal readonly struct EdgeSort(double[] lengths, Edge[] edges) : IKeyedItems
{
    /// <summary>A range of up to this many edges is not partitioned.</summary>
    private const int Short = 16;

    /// <summary>A range of up to this many edges is left to one thread.</summary>
    private const int Piece = 1 << 16;

    public void Run(int threads = 1)
    {
        List<Pending>? pieces = threads > 1 && lengths.Length > Piece ? [] : null;
        Sort(0, lengths.Length - 1, 2 * BitOperations.Log2((uint)lengths.Length) + 2, pieces);
        var sort = this;
        if (pieces is not null)
            Threading.For(pieces.Count, threads, index => sort.Sort(pieces[index].First, pieces[index].Last, pieces[index].Depth, null));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Key(int position) => lengths[position];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Swap(int one, int other)
    {
        (lengths[one], lengths[other]) = (lengths[other], lengths[one]);
        (edges[one], edges[other]) = (edges[other], edges[one]);
    }

    /// <param name="depth">How many more partitions may nest, before the pivots count as hopeless.</param>
    /// <param name="pieces">Takes the ranges that are left for later; null to sort them now.</param>
    private void Sort(int first, int last, int depth, List<Pending>? pieces)
    {
        if (pieces is not null && last - first < Piece)
        {
            pieces.Add(new Pending(first, last, depth));
        }
        else if (last - first == 2)
        {
            OrderThree(first, first + 1, last);
        }
        else if (last - first < Short)
        {
            Insert(first, last);
        }
        else if (depth == 0)
        {
            Array.Sort(lengths, edges, first, last - first + 1);
        }
        else
        {
            int pivot = Partition(first, last);
            Sort(first, pivot - 1, depth - 1, pieces);
            Sort(pivot + 1, last, depth - 1, pieces);
        }
    }

    /// <returns>Where the median of the first, middle and last edges has come to rest.</returns>
    private int Partition(int first, int last)
    {
        int middle = first + (last - first) / 2;
        OrderThree(first, middle, last);
        double pivot = lengths[middle];
        Swap(middle, last - 1);
        int place = HoarePartition.Swap(this, pivot, first + 1, last - 2).Left;
        while (lengths[place] < pivot)
            place++;
        Swap(place, last - 1);
        return place;
    }

    private void OrderThree(int a, int b, int c)
    {
        if (lengths[a] > lengths[b])
            Swap(a, b);
        if (lengths[a] > lengths[c])
            Swap(a, c);
        if (lengths[b] > lengths[c])
            Swap(b, c);
    }

    private void Insert(int first, int last)
    {
        for (int next = first + 1; next <= last; next++)
        {
            var (length, edge) = (lengths[next], edges[next]);
            int at = next;
            for (; at > first && lengths[at - 1] > length; at--)
                (lengths[at], edges[at]) = (lengths[at - 1], edges[at - 1]);
            (lengths[at], edges[at]) = (length, edge);
        }
    }

    private sealed record Pending(int First, int Last, int Depth);
}
