using Coppice.Solvers.Graphs.ShortestPaths;

namespace Coppice.Solvers.Graphs.Joins;

/// <summary>Pairs the terminals of a network in near-linear time: along their spanning forest, the nearest first, and again among the rest.</summary>
internal static class GreedyPairs
{
    /// <summary>A round that pairs less than this share of what is left has met a hub, round which any pairs are as good as any others.</summary>
    private const double LeastShare = 0.05;

    /// <param name="lengths">By slot, and the same both ways.</param>
    public static List<Edge> Of(Graph graph, double[] lengths, int[] terminals)
    {
        List<Edge> pairs = [];
        bool[] paired = new bool[graph.NodeCount];
        for (int before = int.MaxValue; terminals.Length > 2 && terminals.Length < (1 - LeastShare) * before;)
        {
            foreach (var pair in new TerminalForest(graph, lengths, terminals).Forest.Edges.Where(pair => !paired[pair.From] && !paired[pair.To]))
            {
                pairs.Add(pair);
                paired[pair.From] = paired[pair.To] = true;
            }
            before = terminals.Length;
            terminals = Array.FindAll(terminals, terminal => !paired[terminal]);
        }
        return [.. pairs, .. terminals.Chunk(2).Where(two => two.Length == 2).Select(two => new Edge(two[0], two[1]))];
    }
}
