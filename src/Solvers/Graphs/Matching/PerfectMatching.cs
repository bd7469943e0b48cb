namespace Coppice.Solvers.Graphs.Matching;

/// <summary>
/// A minimum-weight perfect matching of a complete graph, by Edmonds's blossom algorithm in n^3 steps. One alternating tree grows
/// at a time, from an unmatched vertex, with duals that prove the result minimal. Costs are whole numbers, so no tie is lost to rounding.
/// </summary>
internal sealed class PerfectMatching
{
    private const long Never = long.MaxValue / 4;

    private readonly int size;
    private readonly Blossoms blossoms;
    private readonly Slacks slacks;
    private readonly Label[] labels;

    /// <summary>For an inner blossom, the edge from its parent in the tree.</summary>
    private readonly Edge[] entries;

    /// <summary>
    /// For a vertex that is not outer, its nearest outer blossom. The key is
    /// <c>slack(vertex, blossom) + dual(vertex) + raised</c>, which stays the same as the duals move.
    /// </summary>
    private readonly (long Key, int Blossom)[] nearest;

    /// <summary>
    /// For an outer blossom, its nearest vertex among those that were outer before it. The key is their slack plus twice
    /// <see cref="raised"/>.
    /// </summary>
    private readonly (long Key, int Vertex)[] closing;

    /// <summary>How far the duals have moved while this tree grew.</summary>
    private long raised;

    private PerfectMatching(int size, Slacks slacks)
    {
        this.size = size;
        this.slacks = slacks;
        blossoms = new Blossoms(size);
        (labels, entries, nearest, closing) =
            (new Label[2 * size], new Edge[2 * size], new (long, int)[size], new (long, int)[2 * size]);
    }

    private enum Label : byte
    {
        Free,
        Outer,
        Inner,
    }

    /// <summary>Each vertex's partner.</summary>
    /// <param name="size">An even number of vertices.</param>
    /// <param name="cost">Finite, not negative, and the same both ways.</param>
    public static int[] Of(int size, Func<int, int, double> cost, CancellationToken stop = default)
    {
        var matching = new PerfectMatching(size, new Slacks(size, cost, stop));
        int[] mates = matching.blossoms.Mates;
        matching.slacks.MatchGreedily(mates);
        for (int root = 0; root < size; root++)
        {
            if (mates[root] < 0)
                matching.AugmentFrom(root, stop);
        }
        return mates;
    }

    private void AugmentFrom(int root, CancellationToken stop)
    {
        Array.Clear(labels);
        Array.Fill(nearest, (Never, -1));
        raised = 0;
        MakeOuter(blossoms.Top[root]);
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            var (step, vertex) = NextEvent();
            Raise(step);
            int blossom = blossoms.Top[vertex], mate = blossoms.MateOf(blossom);
            if (labels[blossom] == Label.Inner)
            {
                Expand(blossom);
            }
            else if (labels[blossom] == Label.Outer)
            {
                Shrink(TightEdge(blossom, closing[blossom].Vertex));
            }
            else if (mate >= 0)
            {
                labels[blossom] = Label.Inner;
                entries[blossom] = TightEdge(nearest[vertex].Blossom, vertex);
                MakeOuter(blossoms.Top[mate]);
            }
            else
            {
                Augment(TightEdge(nearest[vertex].Blossom, vertex));
                return;
            }
        }
    }

    /// <summary>How far the duals can move, and a vertex where an edge then goes tight or an inner blossom's dual is spent.</summary>
    private (long Step, int Vertex) NextEvent()
    {
        var (top, mates, duals) = (blossoms.Top, blossoms.Mates, slacks.Duals);
        (long step, int next) = (long.MaxValue, -1);
        for (int vertex = 0; vertex < top.Length; vertex++)
        {
            int blossom = top[vertex];
            long room = labels[blossom] switch
            {
                Label.Free => nearest[vertex].Key - raised - duals[vertex],
                Label.Outer => closing[blossom].Key / 2 - raised,
                _ => blossom < size ? Never : duals[blossom],
            };

            // Among equals an unmatched vertex comes first, since it ends the search.
            if (room < step || (room == step && mates[vertex] < 0 && labels[blossom] == Label.Free))
                (step, next) = (room, vertex);
        }
        return (step, next);
    }

    private void Raise(long step)
    {
        raised += step;
        var (top, bases, duals) = (blossoms.Top, blossoms.Bases, slacks.Duals);
        for (int vertex = 0; step > 0 && vertex < top.Length; vertex++)
        {
            int blossom = top[vertex];
            long change = labels[blossom] switch { Label.Outer => step, Label.Inner => -step, _ => 0 };
            duals[vertex] += change;
            if (blossom >= size && bases[blossom] == vertex)
                duals[blossom] += change;
        }
    }

    private void MakeOuter(int blossom)
    {
        labels[blossom] = Label.Outer;
        var (row, offset) = slacks.From(blossom);
        var (top, duals) = (blossoms.Top, slacks.Duals);
        (long Key, int Vertex) least = (Never, -1);
        for (int vertex = 0; vertex < top.Length; vertex++)
        {
            long key = row[vertex] + offset + raised;
            if (labels[top[vertex]] != Label.Outer)
            {
                if (key < nearest[vertex].Key)
                    nearest[vertex] = (key, blossom);
            }
            else if (top[vertex] != blossom && key - duals[vertex] + raised < least.Key)
            {
                least = (key - duals[vertex] + raised, vertex);
            }
        }
        closing[blossom] = least;
    }

    private Edge TightEdge(int blossom, int vertex) => new(slacks.Nearest(blossoms.Vertices(blossom), vertex), vertex);

    /// <summary>The edges from a blossom up to the root of the tree.</summary>
    private List<Edge> WayUp(int blossom)
    {
        List<Edge> way = [];
        for (int mate; (mate = blossoms.MateOf(blossom)) >= 0; blossom = blossoms.Top[way[^1].To])
        {
            way.Add(new Edge(blossoms.Bases[blossom], mate));
            way.Add(entries[blossoms.Top[mate]].Reversed);
        }
        return way;
    }

    private void Shrink(Edge edge)
    {
        List<Edge> down = WayUp(blossoms.Top[edge.From]), up = WayUp(blossoms.Top[edge.To]);
        while (down.Count > 0 && up.Count > 0 && down[^1] == up[^1])
        {
            down.RemoveAt(down.Count - 1);
            up.RemoveAt(up.Count - 1);
        }
        var (blossom, children) = blossoms.Shrink([.. down.Select(link => link.Reversed).Reverse(), edge, .. up]);
        slacks.Join(blossom, children);
        MakeOuter(blossom);
    }

    /// <summary>Opens an inner blossom: its even way from the entry to the base stays in the tree, and the rest goes free.</summary>
    private void Expand(int blossom)
    {
        var entry = entries[blossom];
        var way = blossoms.EvenWay(blossom, entry.To);
        foreach (int child in blossoms.Expand(blossom))
            labels[child] = Label.Free;
        foreach (var link in way.Where((_, index) => index % 2 == 1).Prepend(entry))
            (labels[blossoms.Top[link.To]], entries[blossoms.Top[link.To]]) = (Label.Inner, link);
        for (int index = 1; index < way.Length; index += 2)
            MakeOuter(blossoms.Top[way[index].From]);
    }

    private void Augment(Edge edge)
    {
        foreach (var link in WayUp(blossoms.Top[edge.From]).Where((_, index) => index % 2 == 1).Prepend(edge))
            blossoms.Match(link, blossoms.Top[link.From], blossoms.Top[link.To]);
    }
}
