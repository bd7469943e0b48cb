using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>An array of stops with the load up to each, from which any segment is read off in constant time.</summary>
/// <param name="directed">Whether a segment may weigh something else backwards.</param>
internal sealed class Route<TLoad>(bool directed, Turns turns)
    where TLoad : unmanaged, ILoad<TLoad>
{
    public int[] Stops = new int[8];

    /// <summary>By position: the load from the first stop to there.</summary>
    public TLoad[] Sums = new TLoad[8];

    /// <summary>By position: the load from there back to the first stop. Null where that is the same.</summary>
    public TLoad[]? BackSums = directed ? new TLoad[8] : null;

    /// <summary>The position of the last stop.</summary>
    public int Last;

    public int Start => Stops[0];

    public int End => Stops[Last];

    /// <summary>The stops from one position to another, backwards and turned if the second is the lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Segment<TLoad> Segment(int from, int to)
    {
        var sums = BackSums is not null && from > to ? BackSums : Sums;
        var load = sums[Math.Max(from, to)] - sums[Math.Min(from, to)];
        return turns.Exist && from > to
            ? new Segment<TLoad>(turns.Of(Stops[from]), turns.Of(Stops[to]), load)
            : new Segment<TLoad>(Stops[from], Stops[to], load);
    }

    /// <summary>The stops up to a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Segment<TLoad> Head(int to) => new(Start, Stops[to], Sums[to]);

    /// <summary>The stops from a position on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Segment<TLoad> Tail(int from) => new(Stops[from], End, Sums[Last] - Sums[from]);

    /// <summary>The link from the stop at a position to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLoad LinkAfter(int at) => Sums[at + 1] - Sums[at];

    /// <summary>Makes it one stop long, with the sums that the stop has in another route, if it is taken from one.</summary>
    public void Begin(int stop, Route<TLoad>? source = null, int at = 0)
    {
        Last = 0;
        Stops[0] = stop;
        Sums[0] = source?.Sums[at] ?? default;
        BackSums?[0] = source?.BackSums![at] ?? default;
    }

    /// <param name="back">The link the other way; it matters only if the route is directed.</param>
    public void Append(int stop, TLoad link, TLoad back)
    {
        Reserve(Last + 2);
        Sums[Last + 1] = Sums[Last] + link;
        BackSums?[Last + 1] = BackSums[Last] + back;
        Stops[++Last] = stop;
    }

    /// <summary>Appends another route's stops after position <paramref name="from"/>, which must be this one's last stop already.</summary>
    public void Continue(Route<TLoad> source, int from, int to)
    {
        int step = to >= from ? 1 : -1, count = Math.Abs(to - from);
        Reserve(Last + count + 1);
        var stops = Stops;
        for (int index = 1; index <= count; index++)
            stops[Last + index] = source.Stops[from + index * step];
        for (int index = 1; step < 0 && turns.Exist && index <= count; index++)
            stops[Last + index] = turns.Of(stops[Last + index]);
        CopySums(step > 0 ? source.Sums : source.BackSums ?? source.Sums, from, step, Sums.AsSpan(Last, count + 1));
        if (BackSums is not null)
            CopySums(step > 0 ? source.BackSums! : source.Sums, from, step, BackSums.AsSpan(Last, count + 1));
        Last += count;
    }

    /// <summary>Puts a draft in place of the stops from one position to another. Unless that is the route's end, both end at one stop.</summary>
    public void Replace(int from, int to, Route<TLoad> draft)
    {
        int end = from + draft.Last, after = Last - to;
        Reserve(end + after + 1);
        Splice(Sums, draft.Sums, from, to, end, after);
        if (BackSums is not null)
            Splice(BackSums, draft.BackSums!, from, to, end, after);
        if (end != to)
            Array.Copy(Stops, to + 1, Stops, end + 1, after);
        Array.Copy(draft.Stops, 0, Stops, from, draft.Last + 1);
        Last = end + after;
    }

    private static void CopySums(TLoad[] source, int from, int step, Span<TLoad> target)
    {
        TLoad start = target[0], origin = source[from];
        for (int index = 1; index < target.Length; index++)
            target[index] = start + (source[from + index * step] - origin) * step;
    }

    /// <summary>Replaces the sums from <paramref name="from"/> to <paramref name="to"/>, and corrects those that come after.</summary>
    private static void Splice(TLoad[] sums, TLoad[] draft, int from, int to, int end, int after)
    {
        var gain = draft[end - from] - sums[to];
        if (end != to)
            Array.Copy(sums, to + 1, sums, end + 1, after);
        AddToAll(sums.AsSpan(end + 1, after), gain);
        Array.Copy(draft, 0, sums, from, end - from + 1);
    }

    /// <summary>On a long route this is most of what a move costs. A narrow load is repeated across a vector.</summary>
    private static void AddToAll(Span<TLoad> sums, TLoad gain)
    {
        int done = 0;
        if (TLoad.Dimensions == 1)
        {
            var vectors = MemoryMarshal.Cast<TLoad, Vector256<double>>(sums);
            foreach (ref var vector in vectors)
                vector += Vector256.Create(gain.Main);
            done = vectors.Length * Vector256<double>.Count;
        }
        foreach (ref var sum in sums[done..])
            sum += gain;
    }

    private void Reserve(int count)
    {
        if (count <= Stops.Length)
            return;
        Array.Resize(ref Stops, 2 * count);
        Array.Resize(ref Sums, 2 * count);
        if (BackSums is not null)
            Array.Resize(ref BackSums, 2 * count);
    }
}
