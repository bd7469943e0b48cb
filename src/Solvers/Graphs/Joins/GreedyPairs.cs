using Coppice.Solvers.Graphs.ShortestPaths;

namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// Pairs the terminals of a network in near-linear time: those whose <see cref="VoronoiCells"/> meet, the nearest first, and again among
/// the rest. Each round works on the cells of the one before, so the graph shrinks as the terminals get fewer.
/// </summary>
internal static class GreedyPairs
{
    /// <summary>A round that pairs less than this share of what is left has met a hub, round which any pairs are as good as any others.</summary>
    private const double LeastShare = 0.05;

    /// <param name="lengths">By slot, and the same both ways.</param>
    public static List<Edge> Of(Graph graph, double[] lengths, int[] terminals)
    {
        List<Edge> pairs = [];

        // The terminals that are left, and their nodes in the graph of the round.
        int[] left = terminals, nodes = terminals;
        for (int before = int.MaxValue; left.Length > 2 && left.Length < (1 - LeastShare) * before;)
        {
            var cells = new VoronoiCells(graph, lengths, nodes);
            int[] positions = new int[graph.NodeCount];
            for (int position = 0; position < nodes.Length; position++)
                positions[nodes[position]] = position;
            int[] from = Array.ConvertAll(cells.Bridges, bridge => positions[cells.Nearest[bridge.From]]);
            int[] to = Array.ConvertAll(cells.Bridges, bridge => positions[cells.Nearest[bridge.To]]);
            bool[] paired = new bool[left.Length];
            for (int bridge = 0; bridge < from.Length; bridge++)
            {
                if (paired[from[bridge]] || paired[to[bridge]])
                    continue;
                pairs.Add(new Edge(left[from[bridge]], left[to[bridge]]));
                paired[from[bridge]] = paired[to[bridge]] = true;
            }

            before = left.Length;
            (graph, lengths) = Bridged(new Incidence(before, from, to), cells.Lengths);
            nodes = [.. Enumerable.Range(0, before).Where(position => !paired[position])];
            left = [.. left.Where((_, position) => !paired[position])];
        }
        return [.. pairs, .. left.Chunk(2).Where(two => two.Length == 2).Select(two => new Edge(two[0], two[1]))];
    }

    /// <summary>The graph of the cells, with the first, and so the shortest, of the bridges between each two.</summary>
    private static (Graph Graph, double[] Lengths) Bridged(Incidence bridges, double[] lengths)
    {
        var graph = bridges.ToGraph(weightCount: 1);
        for (int cell = 0; cell < graph.NodeCount; cell++)
        {
            int slot = graph.Starts[cell];
            foreach (long entry in bridges.At(cell))
            {
                if (slot < graph.Starts[cell + 1] && graph.Ends[slot] == Incidence.OtherEnd(entry))
                    graph.Weights[0][slot++] = lengths[Incidence.Arc(entry)];
            }
        }
        return (graph, graph.Weights[0]);
    }
}
