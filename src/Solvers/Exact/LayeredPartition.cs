namespace Coppice.Solvers.Exact;

/// <summary>
/// Divides the sites into sets where it matters how many parts have been used, and from which depots. Layer k has a state for each way
/// in which k parts can leave the depots' allowances, and a state holds the least total for every subset of the sites.
/// </summary>
/// <param name="tables">One for each depot.</param>
/// <param name="limits">How many parts each table may give.</param>
/// <param name="caps">The most that the first part may weigh, the second, and so on; there are no more parts than caps.</param>
internal sealed class LayeredPartition(PartTable[] tables, int[] limits, double[] caps, CancellationToken stop)
{
    private readonly int everything = tables[0].Everything;

    /// <summary>Where all parts are alike their order is free, so the depots may be gone through one after another.</summary>
    private readonly bool alike = caps[0] == caps[^1];

    /// <summary>The division of least total, or with the fewest sets and then the least total; null where there is none.</summary>
    public List<TakenSet>? Find(bool fewest)
    {
        var start = new State(Array.ConvertAll(limits, limit => Math.Min(limit, caps.Length)), everything);
        start.Totals[0] = 0;
        State? best = null;
        List<State> layer = [start];
        for (int used = 0; used < caps.Length && !(fewest && best is not null); used++)
        {
            layer = Next(layer, caps[used]);
            foreach (var state in layer.Where(state => state.Totals[everything] < (best?.Totals[everything] ?? double.PositiveInfinity)))
                best = state;
        }
        if (best is null)
            return null;
        List<TakenSet> sets = [];
        for (int left = everything; left != 0; left &= ~sets[^1].Set)
        {
            (best, var last) = best.Steps[left];
            sets.Add(last);
        }
        return sets;
    }

    private List<State> Next(List<State> layer, double cap)
    {
        Dictionary<string, State> next = [];
        foreach (var state in layer)
        {
            foreach (int depot in Enumerable.Range(0, tables.Length).Where(depot => state.Left[depot] > 0))
            {
                int[] left = [.. state.Left.Select((count, other) => other == depot ? count - 1 : alike && other < depot ? 0 : count)];
                string key = string.Join(' ', left);
                if (!next.TryGetValue(key, out var after))
                    next[key] = after = new State(left, everything);
                AddPart(state, after, tables[depot], cap);
            }
        }
        return [.. next.Values];
    }

    private void AddPart(State before, State after, PartTable table, double cap)
    {
        for (int covered = 0; covered < everything; covered++)
        {
            if (double.IsInfinity(before.Totals[covered]))
                continue;
            stop.ThrowIfCancellationRequested();

            // With one table and parts alike, the next part may be the one with the first site that is left.
            int open = everything & ~covered, first = alike && tables.Length == 1 ? open & -open : 0, free = open & ~first;
            for (int others = free; ; others = others - 1 & free)
            {
                int set = first | others;
                if (table.Weights[set] <= cap && before.Totals[covered] + table.Travel[set] is var total && total < after.Totals[covered | set])
                    (after.Totals[covered | set], after.Steps[covered | set]) = (total, (before, new TakenSet(table, set)));
                if (others == 0)
                    break;
            }
        }
    }

    /// <param name="left">How many more parts each depot may have.</param>
    private sealed class State(int[] left, int everything)
    {
        public int[] Left => left;

        /// <summary>By subset: the least total that covers exactly it.</summary>
        public double[] Totals { get; } = [.. Enumerable.Repeat(double.PositiveInfinity, everything + 1)];

        /// <summary>By subset: the last part of that cover, and the state before it.</summary>
        public (State Before, TakenSet Last)[] Steps { get; } = new (State, TakenSet)[everything + 1];
    }
}
