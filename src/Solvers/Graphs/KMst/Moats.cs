using System.Numerics;

namespace Coppice.Solvers.Graphs.KMst;

/// <summary>
/// One run of Goemans and Williamson's growth on a complete graph, with the same prize on every vertex. All active sets raise
/// their duals at once; a tight edge merges two sets; a set whose duals have paid its prizes goes neutral.
/// Sets are numbered as they form, the vertices first. Each event costs one pass over a row.
/// </summary>
internal sealed class Moats
{
    private readonly double[][] costs;
    private readonly int size;
    private readonly List<MoatSet> sets = [];
    private readonly PriorityQueue<MoatSet, (double Time, int Id)> events = new();
    private readonly Stack<double[]> spareRows;

    /// <summary>By vertex: its outermost set, and the sum of the duals round it, which is <c>start + rate * time</c>.</summary>
    private readonly MoatSet[] tops;
    private readonly double[] starts, rates;
    private double now;

    /// <param name="costs">With an infinite diagonal.</param>
    /// <param name="spareRows">Scratch rows, which one run leaves for the next.</param>
    public Moats(double[][] costs, double prize, Stack<double[]> spareRows, CancellationToken stop)
    {
        this.costs = costs;
        this.spareRows = spareRows;
        size = costs.Length;
        Prize = prize;
        starts = new double[size];
        rates = [.. Enumerable.Repeat(1.0, size)];
        sets.AddRange(costs.Select((row, vertex) => new MoatSet(vertex, [vertex], row, prize, prize)));
        tops = [.. sets];
        sets.ForEach(Schedule);
        while (events.TryDequeue(out var set, out var due))
        {
            stop.ThrowIfCancellationRequested();
            if (set.Parent is null)
                Handle(set, due.Time);
        }
        foreach (var set in sets.Where(set => set.Parent is null))
            Release(set);
    }

    public double Prize { get; }

    /// <summary>The tight edges, in the order of the merges.</summary>
    public List<Edge> Forest { get; } = [];

    /// <summary>The number of vertices in the largest tree, once neutral sets that hang on one edge are pruned.</summary>
    public int LargestKernel()
    {
        bool[] crossed = new bool[sets.Count], pruned = new bool[sets.Count];
        int[] kept = new int[sets.Count], root = new int[sets.Count];
        for (int id = sets.Count - 1; id >= 0; id--)
        {
            var set = sets[id];
            root[id] = set.Parent is null ? id : root[set.Parent.Id];
            if (id < size)
            {
                kept[root[id]] += pruned[id] ? 0 : 1;
                continue;
            }

            var (first, second) = set.Halves;
            foreach (var half in (ReadOnlySpan<MoatSet>)[first, second])
                pruned[half.Id] = pruned[id] || (half.IsNeutral && !crossed[half.Id]);
            if (pruned[first.Id] || pruned[second.Id])
                continue;
            foreach (int end in (ReadOnlySpan<int>)[Forest[id - size].From, Forest[id - size].To])
            {
                for (var round = sets[end]; round is not null && !crossed[round.Id]; round = round.Parent)
                    crossed[round.Id] = true;
            }
        }
        return kept.Max();
    }

    /// <summary>
    /// The maximal sets of at least k vertices that may hold a k-tree lighter than <paramref name="weight"/>; null if all the
    /// graph may. A tree whose smallest set is S weighs at least <c>k * prize</c> less the potential of S.
    /// </summary>
    public List<int[]>? SetsThatMayBeat(double weight, int k)
    {
        double potential = k * Prize - weight;
        List<int[]> found = [];
        var open = new Stack<MoatSet>(sets.Where(set => set.Parent is null));
        if (potential < 0)
            return null;
        while (open.TryPop(out var set))
        {
            if (set.Size >= k && set.Potential > potential)
            {
                found.Add(Vertices(set));
            }
            else if (set.Size > k)
            {
                open.Push(set.Halves.First);
                open.Push(set.Halves.Second);
            }
        }
        return found is [var only] && only.Length == size ? null : found;
    }

    private int[] Vertices(MoatSet set)
    {
        bool[] inside = new bool[sets.Count];
        for (int id = set.Id; id >= 0; id--)
            inside[id] = id == set.Id || (sets[id].Parent is { } parent && inside[parent.Id]);
        return [.. Enumerable.Range(0, size).Where(vertex => inside[vertex])];
    }

    private void Handle(MoatSet set, double time)
    {
        if (set.Partner is null)
        {
            now = Math.Max(now, time);
            set.IsNeutral = true;
            ChangeRate(set, 0);
        }
        else if (set.Partner.Parent is null && set.Partner.IsNeutral == set.PartnerWasNeutral)
        {
            now = Math.Max(now, time);
            set = Merge(set, set.Partner, set.Target);
        }
        Schedule(set);
    }

    /// <summary>
    /// Queues the set's first event as things stand. Of any two sets, the one that changed later has computed when they meet, so
    /// no event is missed. An event whose partner has changed since is computed again when it leaves the queue.
    /// </summary>
    private void Schedule(MoatSet set)
    {
        double rate = set.IsNeutral ? 0 : 1, first = set.IsNeutral ? double.PositiveInfinity : set.PaidAt, shift = set.Shift;
        double[] row = set.Row;
        int target = -1, lanes = Vector<double>.Count;
        for (int block = 0; block < size; block += lanes)
        {
            if (block + lanes <= size && Vector.GreaterThanOrEqualAll(
                new Vector<double>(row, block) - new Vector<double>(starts, block) - new Vector<double>(shift),
                (new Vector<double>(rates, block) + new Vector<double>(rate)) * first))
            {
                continue;
            }
            for (int vertex = block; vertex < Math.Min(size, block + lanes); vertex++)
            {
                double speed = rate + rates[vertex];
                if (speed > 0 && (row[vertex] - starts[vertex] - shift) / speed is double time && time < first)
                    (first, target) = (time, vertex);
            }
        }
        set.Target = target;
        set.Partner = target < 0 ? null : tops[target];
        set.PartnerWasNeutral = set.Partner is { IsNeutral: true };
        if (double.IsFinite(first))
            events.Enqueue(set, (first, set.Id));
    }

    private MoatSet Merge(MoatSet first, MoatSet second, int target)
    {
        Forest.Add(new Edge(first.Members.MinBy(vertex => costs[target][vertex] - starts[vertex]), target));
        double potential = 0;
        foreach (var half in (ReadOnlySpan<MoatSet>)[first, second])
        {
            if (half.IsNeutral)
                ChangeRate(half, 1);
            else
                potential += Math.Max(0, half.PaidAt - now);
        }

        double[] row = spareRows.TryPop(out double[]? spare) ? spare : new double[size], one = first.Row, other = second.Row;
        var (oneShift, otherShift) = (first.Shift, second.Shift);
        for (int vertex = 0; vertex < row.Length; vertex++)
            row[vertex] = double.MinNative(one[vertex] - oneShift, other[vertex] - otherShift);
        var (members, fewer) = first.Size > second.Size ? (first.Members, second.Members) : (second.Members, first.Members);
        members.AddRange(fewer);
        var merged = new MoatSet(sets.Count, members, row, potential, now + potential) { Halves = (first, second) };
        foreach (int vertex in members)
            (tops[vertex], row[vertex]) = (merged, double.PositiveInfinity);
        first.Parent = second.Parent = merged;
        Release(first);
        Release(second);
        sets.Add(merged);
        return merged;
    }

    private void ChangeRate(MoatSet set, double rate)
    {
        double shift = rate == 0 ? now : -now;
        set.Shift += shift;
        foreach (int vertex in set.Members)
            (starts[vertex], rates[vertex]) = (starts[vertex] + shift, rate);
    }

    private void Release(MoatSet set)
    {
        if (set.Id >= size)
            spareRows.Push(set.Row);
    }
}
