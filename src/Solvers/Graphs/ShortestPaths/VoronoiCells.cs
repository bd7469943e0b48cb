namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>Each node of a network with its nearest terminal, from one search. An edge between two such cells bridges their terminals.</summary>
internal sealed class VoronoiCells
{
    /// <param name="lengths">By slot, and the same both ways.</param>
    public VoronoiCells(Graph graph, double[] lengths, int[] terminals)
    {
        Search = new DijkstraSearch(graph, lengths);
        Nearest = new int[graph.NodeCount];
        Array.Fill(Nearest, -1);
        for (Search.Start(terminals); Search.Next(out int node);)
            Nearest[node] = Search.Previous(node) < 0 ? node : Nearest[Search.Previous(node)];

        List<Edge> bridges = [];
        List<double> sums = [];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                int end = graph.Ends[slot];
                double sum = Nearest[node] < Nearest[end] ? Search.Distance(node) + lengths[slot] + Search.Distance(end) : double.PositiveInfinity;
                if (double.IsInfinity(sum))
                    continue;
                bridges.Add(new Edge(node, end));
                sums.Add(sum);
            }
        }
        Bridges = [.. bridges];
        Lengths = [.. sums];
        Array.Sort(Lengths, Bridges);
    }

    /// <summary>Holds each node's path from its terminal.</summary>
    public DijkstraSearch Search { get; }

    /// <summary>By node: its nearest terminal; -1 where no path leads to one.</summary>
    public int[] Nearest { get; }

    /// <summary>In the order of their <see cref="Lengths"/>.</summary>
    public Edge[] Bridges { get; }

    /// <summary>By bridge, rising: the length of the path over it from terminal to terminal.</summary>
    public double[] Lengths { get; }

    public Edge TerminalsOf(Edge bridge) => new(Nearest[bridge.From], Nearest[bridge.To]);
}
