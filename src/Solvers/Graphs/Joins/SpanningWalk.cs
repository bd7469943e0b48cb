using Coppice.Solvers.Graphs.ShortestPaths;

namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// A short closed walk through every node of each piece of a network, in near-linear time. As in Christofides' method it is a spanning tree
/// and a join, which is a set of edges that makes every degree even. The join is found greedily, and then the two are improved in turn.
/// </summary>
/// <remarks>
/// The edges in just one of the two make cycles, and those in both are walked twice only to connect the cycles. So a tree that takes
/// the cycles' edges first is never worse, and on roads it saves about 7%.
/// </remarks>
internal sealed class SpanningWalk
{
    /// <summary>How often the tree is made again. The first time gains nearly all that there is.</summary>
    private const int Turns = 2;

    /// <summary>With m pairs still to link, the search for one may follow this many times an m-th of the edges.</summary>
    private const long Patience = 64;

    private readonly int nodeCount;
    private readonly Edge[] edges;
    private readonly double[] lengths;
    private readonly int[] shortestFirst;
    private readonly Incidence incidence;
    private readonly bool[] inTree, inJoin;

    /// <summary>Pairs of odd nodes between which no path was found in time. The walk jumps from one to the other.</summary>
    private readonly List<Edge> jumps = [];

    private SpanningWalk(Graph graph, double[] lengthBySlot)
    {
        nodeCount = graph.NodeCount;
        List<Edge> found = new(graph.EdgeCount);
        List<double> theirLengths = new(graph.EdgeCount);
        for (int node = 0; node < nodeCount; node++)
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                if (node > graph.Ends[slot] || double.IsInfinity(lengthBySlot[slot]))
                    continue;
                found.Add(new Edge(node, graph.Ends[slot]));
                theirLengths.Add(lengthBySlot[slot]);
            }
        }
        edges = [.. found];
        lengths = [.. theirLengths];
        shortestFirst = [.. Enumerable.Range(0, edges.Length)];
        Array.Sort(theirLengths.ToArray(), shortestFirst);
        incidence = new Incidence(nodeCount, Array.ConvertAll(edges, edge => edge.From), Array.ConvertAll(edges, edge => edge.To));
        inTree = new bool[edges.Length];
        inJoin = new bool[edges.Length];
    }

    /// <summary>The nodes in the order that the walk first meets them.</summary>
    /// <param name="lengths">By slot, and the same both ways.</param>
    /// <param name="enough">Ends the work on the join, and so gives a longer walk sooner.</param>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static int[] Order(Graph graph, double[] lengths, int first, CancellationToken enough, CancellationToken stop)
    {
        var walk = new SpanningWalk(graph, lengths);
        walk.Span();
        stop.ThrowIfCancellationRequested();
        walk.PairOddNodes(graph, lengths, stop);
        var cycles = new NegativeCycles(walk.incidence, walk.lengths, walk.inJoin);
        cycles.Flip(enough);
        for (int turn = 0; turn < Turns && (turn == 0 || !enough.IsCancellationRequested); turn++)
        {
            stop.ThrowIfCancellationRequested();
            foreach (int edge in walk.Span())
                cycles.LookAgainAt(walk.edges[edge]);
            cycles.Flip(enough);
        }
        return walk.FirstVisits(first);
    }

    /// <summary>Kruskal's algorithm, on the cycles' edges and then on the others. The cycles stay as they are.</summary>
    /// <returns>The edges that have entered the tree or left it.</returns>
    private List<int> Span()
    {
        bool[] onCycle = new bool[edges.Length];
        for (int edge = 0; edge < edges.Length; edge++)
            onCycle[edge] = inTree[edge] != inJoin[edge];
        var sets = new DisjointSets(nodeCount);
        List<int> changed = [];
        foreach (bool wanted in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (int edge in shortestFirst)
            {
                if (onCycle[edge] != wanted || sets.Union(edges[edge].From, edges[edge].To) == inTree[edge])
                    continue;
                inTree[edge] = !inTree[edge];
                inJoin[edge] = !inJoin[edge];
                changed.Add(edge);
            }
        }
        return changed;
    }

    private void PairOddNodes(Graph graph, double[] lengthBySlot, CancellationToken stop)
    {
        bool[] isOdd = Parity.OddNodes(nodeCount, edges.Where((_, edge) => inTree[edge]));
        var pairs = GreedyPairs.Of(graph, lengthBySlot, [.. Enumerable.Range(0, nodeCount).Where(node => isOdd[node])]);
        var finder = new BidirectionalDijkstra(graph, lengthBySlot);
        List<Edge> paths = [];
        for (int pair = 0; pair < pairs.Count; pair++)
        {
            stop.ThrowIfCancellationRequested();
            if (finder.Find(pairs[pair].From, pairs[pair].To, Patience * edges.Length / (pairs.Count - pair)))
                finder.AddEdges(paths);
            else
                jumps.Add(pairs[pair]);
        }

        // An edge that two paths take is needed by neither.
        Array.Clear(inJoin);
        foreach (var (from, to) in paths)
            inJoin[Incidence.Arc(incidence.Between(from, to)[0])] ^= true;
    }

    private int[] FirstVisits(int first)
    {
        Edge[] walked = [.. edges.Where((_, edge) => inTree[edge]), .. edges.Where((_, edge) => inJoin[edge]), .. jumps];
        bool[] seen = new bool[nodeCount];
        List<int> order = new(nodeCount);
        foreach (int step in EulerWalk.Of(nodeCount, walked, eitherWay: true, first))
            Visit(step >= 0 ? walked[step].From : walked[~step].To);
        for (int node = 0; node < nodeCount; node++)
            Visit(node);
        return [.. order];

        void Visit(int node)
        {
            if (!seen[node])
                order.Add(node);
            seen[node] = true;
        }
    }
}
