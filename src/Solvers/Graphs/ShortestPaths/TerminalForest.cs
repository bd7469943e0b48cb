using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>
/// The minimum spanning forest of some terminals under shortest-path distances, from one search (Mehlhorn, 1988). It needs only the
/// bridges between their <see cref="VoronoiCells"/>.
/// </summary>
internal sealed class TerminalForest
{
    private readonly VoronoiCells cells;
    private readonly Edge[] bridges;

    /// <param name="lengths">By slot, and the same both ways.</param>
    public TerminalForest(Graph graph, double[] lengths, int[] terminals)
    {
        cells = new VoronoiCells(graph, lengths, terminals);
        var sets = new DisjointSets(graph.NodeCount);
        int[] kept = [.. Enumerable.Range(0, cells.Bridges.Length)
            .Where(bridge => sets.Union(Nearest[cells.Bridges[bridge].From], Nearest[cells.Bridges[bridge].To]))];
        bridges = Array.ConvertAll(kept, bridge => cells.Bridges[bridge]);
        Forest = new Forest(graph.NodeCount, Array.ConvertAll(bridges, cells.TerminalsOf), Array.ConvertAll(kept, bridge => cells.Lengths[bridge]));
    }

    /// <summary>By node: its nearest terminal; -1 where no path leads to one.</summary>
    public int[] Nearest => cells.Nearest;

    /// <summary>Its edges join terminals, and weigh what the shortest paths between them do.</summary>
    public Forest Forest { get; }

    /// <summary>From a node to its nearest terminal.</summary>
    public double Distance(int node) => cells.Search.Distance(node);

    /// <summary>The forest's paths together are a Steiner forest, within twice the lightest. These are the other nodes at which it forks.</summary>
    public IEnumerable<int> SteinerPoints()
    {
        HashSet<int> passed = [], forks = [];
        foreach (int end in bridges.SelectMany(bridge => (int[])[bridge.From, bridge.To]))
        {
            int node = end;
            while (Nearest[node] != node && passed.Add(node))
                node = cells.Search.Previous(node);
            if (Nearest[node] != node)
                forks.Add(node);
        }
        return forks;
    }
}
