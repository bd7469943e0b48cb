namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// The lightest set of edges that has odd degree at exactly some nodes: a T-join, which is what an undirected postman passes twice
/// (Edmonds and Johnson, 1973). It is a perfect matching in a graph as sparse as the network, so no table of distances is needed.
/// </summary>
/// <remarks>
/// Each edge has a vertex, a port, at either end, and is in the join if those two are matched. A node's other ports are matched with each
/// other at no cost. A spare port makes their number odd where the node is odd, so that one at least is left for the join.
/// </remarks>
internal sealed class TJoin
{
    /// <summary>All the lengths together are this many units: too fine for rounding to matter, and too few for a dual to overflow.</summary>
    private const long Units = 1L << 56;

    /// <summary>More ports than this are a tree of such groups, since all pairs of them would be too many.</summary>
    private const int Group = 4;

    /// <summary>What it takes to lay out the ports, in the steps of a <see cref="WorkLimit"/>.</summary>
    private const long StepsPerEdge = 60;

    private readonly List<Edge> edges = [];
    private readonly List<long> costs = [];

    /// <summary>By port: its node, or -1.</summary>
    private readonly List<int> nodes = [];

    /// <summary>Null if there is none, or if the limit ran out.</summary>
    /// <param name="lengths">By slot, the same both ways; infinite where an edge is not to be used.</param>
    /// <param name="open">If given, the parity also changes at one start and one end, whichever are best.</param>
    public static Deadheads? Of(Graph graph, double[] lengths, bool[] isOdd, OpenEnds? open, WorkLimit limit)
    {
        if (!limit.TrySpend(StepsPerEdge * graph.EdgeCount))
            return null;
        var join = new TJoin();
        double total = Math.Max(lengths.Where(double.IsFinite).Sum(), double.Epsilon);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                if (node < graph.Ends[slot] && double.IsFinite(lengths[slot]))
                    join.Add(join.Port(node), join.Port(graph.Ends[slot]), (long)(lengths[slot] / total * Units) & ~1L);
            }
        }
        int real = join.edges.Count;
        var (start, end) = open is null ? (0, 0) : (join.Choice(open.Starts), join.Choice(open.Ends));
        join.LinkPorts(isOdd);

        // The links within nodes come first, so that the matching starts from them and not from edges of no length.
        if (SparseMatching.Of(join.nodes.Count, [.. Enumerable.Reverse(join.edges)], [.. Enumerable.Reverse(join.costs)], limit) is not { } mates)
            return null;
        int[] taken = [.. Enumerable.Range(0, real).Where(edge => mates[join.edges[edge].From] == join.edges[edge].To)];
        return new Deadheads(
            [.. taken.Select(edge => new Edge(join.nodes[join.edges[edge].From], join.nodes[join.edges[edge].To]))],
            (double)taken.Sum(edge => join.costs[edge]) / Units * total,
            open is null ? null : new Edge(join.nodes[mates[start]], join.nodes[mates[end]]));
    }

    private int Port(int node = -1)
    {
        nodes.Add(node);
        return nodes.Count - 1;
    }

    private void Add(int a, int b, long cost = 0)
    {
        edges.Add(new Edge(a, b));
        costs.Add(cost);
    }

    /// <summary>A vertex that takes a port at one of some nodes. Each costs the same, and so much that the choice is left until last.</summary>
    private int Choice(int[] among)
    {
        int chooser = Port();
        foreach (int node in among)
            Add(chooser, Port(node), 2 * Units);
        return chooser;
    }

    private void LinkPorts(bool[] isOdd)
    {
        var ports = new Queue<int>?[isOdd.Length];
        foreach (var (port, node) in nodes.Index().Where(port => port.Item >= 0))
            (ports[node] ??= new()).Enqueue(port);
        for (int node = 0; node < ports.Length; node++)
        {
            if ((ports[node]?.Count % 2 == 1) != isOdd[node])
                (ports[node] ??= new()).Enqueue(Port());
            if (ports[node] is not { } left)
                continue;
            while (left.Count > Group)
            {
                int inside = Port(), outside = Port();
                Add(inside, outside);
                LinkAll([.. Enumerable.Range(1, Group - 1).Select(_ => left.Dequeue()), inside]);
                left.Enqueue(outside);
            }
            LinkAll([.. left]);
        }
    }

    private void LinkAll(List<int> ports)
    {
        for (int a = 0; a < ports.Count; a++)
        {
            for (int b = 0; b < a; b++)
                Add(ports[a], ports[b]);
        }
    }
}
