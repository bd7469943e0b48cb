using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>
/// The minimum spanning forest of some terminals under shortest-path distances, from one search (Mehlhorn, 1988). Each node goes to its
/// nearest terminal; an edge between two such cells bridges their terminals; and the forest needs only those bridges.
/// </summary>
internal sealed class TerminalForest
{
    private readonly DijkstraSearch search;
    private readonly List<Edge> bridges = [];

    /// <param name="lengths">By slot, and the same both ways.</param>
    public TerminalForest(Graph graph, double[] lengths, int[] terminals)
    {
        search = new DijkstraSearch(graph, lengths);
        Nearest = new int[graph.NodeCount];
        Array.Fill(Nearest, -1);
        for (search.Start(terminals); search.Next(out int node);)
            Nearest[node] = search.Previous(node) < 0 ? node : Nearest[search.Previous(node)];

        List<(double Length, int From, int To)> between = [];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                int end = graph.Ends[slot];
                if (Nearest[node] < Nearest[end] && Distance(node) + lengths[slot] + Distance(end) is < double.PositiveInfinity and var length)
                    between.Add((length, node, end));
            }
        }
        between.Sort();
        var sets = new DisjointSets(graph.NodeCount);
        var kept = between.FindAll(bridge => sets.Union(Nearest[bridge.From], Nearest[bridge.To]));
        bridges.AddRange(kept.Select(bridge => new Edge(bridge.From, bridge.To)));
        Forest = Forest.Sorted(
            graph.NodeCount, [.. bridges.Select(bridge => new Edge(Nearest[bridge.From], Nearest[bridge.To]))],
                [.. kept.Select(bridge => bridge.Length)]);
    }

    /// <summary>By node: its nearest terminal; -1 where no path leads to one.</summary>
    public int[] Nearest { get; }

    /// <summary>Its edges join terminals, and weigh what the shortest paths between them do.</summary>
    public Forest Forest { get; }

    /// <summary>From a node to its nearest terminal.</summary>
    public double Distance(int node) => search.Distance(node);

    /// <summary>The forest's paths together are a Steiner forest, within twice the lightest. These are the other nodes at which it forks.</summary>
    public IEnumerable<int> SteinerPoints()
    {
        HashSet<int> passed = [], forks = [];
        foreach (int end in bridges.SelectMany(bridge => (int[])[bridge.From, bridge.To]))
        {
            int node = end;
            while (Nearest[node] != node && passed.Add(node))
                node = search.Previous(node);
            if (Nearest[node] != node)
                forks.Add(node);
        }
        return forks;
    }
}
