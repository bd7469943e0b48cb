using Coppice.Solvers.Graphs.ShortestPaths;

namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// Divides an undirected network among some terminals, each node to its nearest. An edge between two regions gives a path between their
/// terminals, and those paths hold each terminal's shortest to any other, and a minimum spanning tree of them all (Mehlhorn, 1988).
/// </summary>
internal sealed class Voronoi(Graph graph, double[] lengths)
{
    /// <summary>A round pairs about half of what is left, unless the terminals lie round a hub.</summary>
    private const int MostRounds = 24;

    private readonly DijkstraSearch search = new(graph, lengths);

    /// <summary>Those paths by their two terminals, shortest first.</summary>
    public (Edge[] Pairs, double[] Lengths) Bridges(int[] terminals)
    {
        int[] nearest = new int[graph.NodeCount];
        Array.Fill(nearest, -1);
        List<Edge> pairs = [];
        List<double> distances = [];
        for (search.Start(terminals); search.Next(out int node);)
        {
            nearest[node] = search.Previous(node) < 0 ? node : nearest[search.Previous(node)];
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                int end = graph.Ends[slot];
                if (nearest[end] < 0 || nearest[end] == nearest[node] || double.IsInfinity(lengths[slot]))
                    continue;
                pairs.Add(new Edge(nearest[end], nearest[node]));
                distances.Add(search.Distance(node) + lengths[slot] + search.Distance(end));
            }
        }
        (Edge[] Pairs, double[] Lengths) bridges = ([.. pairs], [.. distances]);
        Array.Sort(bridges.Lengths, bridges.Pairs);
        return bridges;
    }

    /// <summary>Pairs terminals greedily, the nearest first. Those that a round leaves over round a hub are paired as they come.</summary>
    public List<Edge> Pairs(int[] terminals)
    {
        List<Edge> pairs = [];
        bool[] paired = new bool[graph.NodeCount];
        for (int round = 0, before = -1; round < MostRounds && pairs.Count > before && terminals.Length > 1; round++)
        {
            before = pairs.Count;
            foreach (var pair in Bridges(terminals).Pairs.Where(pair => !paired[pair.From] && !paired[pair.To]))
            {
                pairs.Add(pair);
                paired[pair.From] = paired[pair.To] = true;
            }
            terminals = Array.FindAll(terminals, terminal => !paired[terminal]);
        }
        return [.. pairs, .. terminals.Chunk(2).Where(two => two.Length == 2).Select(two => new Edge(two[0], two[1]))];
    }
}
