namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// A minimum-weight perfect matching of a sparse graph, by Edmonds's blossom algorithm. An alternating tree grows from every unmatched
/// vertex at once, all at the same rate, so each stays small and the work is nearly linear on networks of streets.
/// </summary>
/// <remarks>
/// Duals rise in outer blossoms and fall in inner ones as time passes, and are stored as they would have been at time zero. A heap holds
/// the times at which edges become tight and inner blossoms' duals run out. An entry is added whenever a label changes, and is checked
/// when its time comes. Costs are even whole numbers, so every such time is whole. Only outermost blossoms know their mates.
/// </remarks>
internal sealed class SparseMatching
{
    /// <summary>A label is the rate at which a blossom's dual changes.</summary>
    private const int Free = 0, Outer = 1, Inner = -1;
    private const int None = -1;

    private readonly int size;
    private readonly Edge[] edges;
    private readonly long[] costs;
    private readonly Incidence incidence;
    private readonly NestedBlossoms blossoms;
    private readonly WorkLimit limit;
    private readonly State[] states;

    /// <summary>By root: the blossoms that have been in its tree.</summary>
    private readonly List<int>?[] trees;

    /// <summary>An edge's number, or an inner blossom's with its bits inverted.</summary>
    private readonly PriorityQueue<int, long> events = new();
    private long now;
    private int unmatched, visit;

    private SparseMatching(int size, Edge[] edges, long[] costs, WorkLimit limit)
    {
        this.size = size;
        this.edges = edges;
        this.costs = costs;
        this.limit = limit;
        incidence = new Incidence(size, Array.ConvertAll(edges, edge => edge.From), Array.ConvertAll(edges, edge => edge.To));
        blossoms = new NestedBlossoms(size);
        states = new State[2 * size];
        Array.Fill(states, new State { Mate = new Edge(None, None) });
        trees = new List<int>?[size];
    }

    /// <summary>Each vertex's partner; null if there is no perfect matching, or if the limit ran out.</summary>
    /// <param name="costs">By edge: even, and not negative.</param>
    public static int[]? Of(int size, Edge[] edges, long[] costs, WorkLimit limit)
    {
        var matching = new SparseMatching(size, edges, costs, limit);
        matching.Plant();
        return matching.Run() ? matching.Mates() : null;
    }

    /// <summary>Matches what costs nothing, and makes each other vertex a root.</summary>
    private void Plant()
    {
        for (int edge = 0; edge < edges.Length; edge++)
        {
            if (costs[edge] == 0 && states[edges[edge].From].Mate.To == None && states[edges[edge].To].Mate.To == None)
                Match(edges[edge]);
        }
        foreach (int root in Enumerable.Range(0, size).Where(vertex => states[vertex].Mate.To == None))
        {
            trees[root] = [];
            Label(root, Outer, root);
            Scan(root);
            unmatched++;
        }
    }

    private bool Run()
    {
        while (unmatched > 0 && !limit.IsSpent && events.TryDequeue(out int due, out now))
        {
            if (due >= 0 && TimeOf(due) == now)
                Follow(StateAt(edges[due].From).Label == Outer ? edges[due] : edges[due].Reversed);
            else if (due < 0 && states[~due].Label == Inner && states[~due].Dual == now)
                Expand(~due);
        }
        return unmatched == 0;
    }

    private ref State StateAt(int vertex) => ref states[blossoms.Top(vertex)];

    /// <summary>When an edge becomes tight; null if its slack is not falling.</summary>
    private long? TimeOf(int edge)
    {
        var (from, to) = edges[edge];
        int a = blossoms.Top(from), b = blossoms.Top(to), rate = states[a].Label + states[b].Label;
        return a == b || rate <= 0 ? null : (costs[edge] - blossoms.Dual(from) - blossoms.Dual(to)) >> (rate - 1);
    }

    private void Scan(int blossom)
    {
        for (var (vertex, count) = blossoms.VerticesOf(blossom); count > 0; count--, vertex = blossoms.After(vertex))
        {
            limit.Spend(incidence.At(vertex).Length);
            foreach (long entry in incidence.At(vertex))
            {
                if (TimeOf(Incidence.Arc(entry)) is { } time)
                    events.Enqueue(Incidence.Arc(entry), time);
            }
        }
    }

    /// <summary>Changes an outermost blossom's label, and leaves its duals as they are at this moment.</summary>
    private void Label(int blossom, int label, int root = None)
    {
        ref var state = ref states[blossom];
        long shift = (state.Label - label) * now;
        blossoms.Shift(blossom, shift);
        state.Dual += shift;
        state.Label = label;
        state.Root = root;
        if (root != None)
            trees[root]!.Add(blossom);
        if (label == Inner && blossom >= size)
            events.Enqueue(~blossom, state.Dual);
    }

    private void Match(Edge edge)
    {
        StateAt(edge.From).Mate = edge;
        StateAt(edge.To).Mate = edge.Reversed;
    }

    /// <summary>Acts on a tight edge from an outer blossom.</summary>
    private void Follow(Edge edge)
    {
        int root = StateAt(edge.From).Root;
        if (StateAt(edge.To).Label == Free)
            Grow(edge, root);
        else if (StateAt(edge.To).Root == root)
            Shrink(edge, root);
        else
            Augment(edge);
    }

    private void Grow(Edge edge, int root)
    {
        int inner = blossoms.Top(edge.To), outer = blossoms.Top(states[inner].Mate.To);
        states[inner].Up = edge.Reversed;
        Label(inner, Inner, root);
        Label(outer, Outer, root);
        Scan(outer);
    }

    /// <summary>The edge from a blossom towards its root.</summary>
    private Edge Up(int blossom) => states[blossom].Label == Outer ? states[blossom].Mate : states[blossom].Up;

    /// <summary>The outer blossom at which the ways up from two others meet.</summary>
    private int Meeting(int a, int b)
    {
        for (visit++; ; (a, b) = (b, a))
        {
            if (a == None)
                continue;
            if (states[a].Visit == visit)
                return a;
            states[a].Visit = visit;
            a = Up(a).To == None ? None : blossoms.Top(StateAt(Up(a).To).Up.To);
        }
    }

    private List<Edge> WayUp(int vertex, int until)
    {
        List<Edge> way = [];
        for (int blossom = blossoms.Top(vertex); blossom != until && Up(blossom).To != None; blossom = blossoms.Top(way[^1].To))
            way.Add(Up(blossom));
        return way;
    }

    private void Shrink(Edge edge, int root)
    {
        int meeting = Meeting(blossoms.Top(edge.From), blossoms.Top(edge.To));
        Edge[] cycle = [.. WayUp(edge.From, meeting).Select(link => link.Reversed).Reverse(), edge, .. WayUp(edge.To, meeting)];
        int[] children = Array.ConvertAll(cycle, link => blossoms.Top(link.From));
        int[] wereInner = Array.FindAll(children, child => states[child].Label == Inner);
        foreach (int child in children)
            Label(child, Free);
        int blossom = blossoms.Shrink(cycle);
        states[blossom] = new State { Mate = states[meeting].Mate };
        Label(blossom, Outer, root);
        Array.ForEach(wereInner, Scan);
    }

    private void Augment(Edge edge)
    {
        int[] roots = [StateAt(edge.From).Root, StateAt(edge.To).Root];
        foreach (var way in (List<Edge>[])[WayUp(edge.From, None), WayUp(edge.To, None)])
        {
            for (int index = 1; index < way.Count; index += 2)
                Match(way[index]);
        }
        Match(edge);
        unmatched -= 2;

        List<int> freed = [];
        foreach (int root in roots)
        {
            foreach (int blossom in trees[root]!.Where(blossom => states[blossom].Label != Free && states[blossom].Root == root))
            {
                Label(blossom, Free);
                freed.Add(blossom);
            }
            trees[root] = null;
        }
        freed.ForEach(Scan);
    }

    /// <summary>Opens an inner blossom: the even way from its entry to its base stays in the tree, and the rest goes free.</summary>
    private void Expand(int blossom)
    {
        var (up, root) = (states[blossom].Up, states[blossom].Root);
        Label(blossom, Free);
        var (children, links, first) = Open(blossom);
        int at = Array.IndexOf(children, blossoms.Top(up.From)), count = children.Length;
        bool forwards = (first - at + count) % count % 2 == 0;
        for (int label = Inner; ; label = -label)
        {
            states[children[at]].Up = up;
            Label(children[at], label, root);
            if (at == first)
                break;
            up = forwards ? links[at].Reversed : links[(at + count - 1) % count];
            at = (at + (forwards ? 1 : count - 1)) % count;
        }
        foreach (int child in children.Where(child => states[child].Label != Inner))
            Scan(child);
    }

    /// <summary>Expands a blossom, and matches its children in pairs after the one that takes over its own mate.</summary>
    private (int[] Children, Edge[] Links, int First) Open(int blossom)
    {
        var mate = states[blossom].Mate;
        var (children, links) = blossoms.Expand(blossom);
        int first = Array.IndexOf(children, blossoms.Top(mate.From));
        states[children[first]].Mate = mate;
        for (int index = 1; index < links.Length; index += 2)
            Match(links[(first + index) % links.Length]);
        return (children, links, first);
    }

    private int[] Mates()
    {
        int[] mates = new int[size];
        for (int vertex = 0; vertex < size; vertex++)
        {
            while (blossoms.Top(vertex) != vertex)
                Open(blossoms.Top(vertex));
            mates[vertex] = states[vertex].Mate.To;
        }
        return mates;
    }

    private struct State
    {
        /// <summary>The blossom's own dual, as it would have been at time zero under its present label.</summary>
        public long Dual;

        /// <summary>Its matched edge, and if it is inner the edge to its parent, each from a vertex of its own.</summary>
        public Edge Mate, Up;
        public int Label, Root, Visit;
    }
}
