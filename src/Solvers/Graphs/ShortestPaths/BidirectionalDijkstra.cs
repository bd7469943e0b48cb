namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>
/// The shortest path between two nodes of a network, by Dijkstra's search from both ends at once. The end with less work to do
/// goes next, so two searches that meet at a hub need not go through its edges.
/// </summary>
/// <param name="lengths">By slot of the graph; infinite where an edge is not to be used.</param>
/// <param name="transposed">The graph with every edge turned round, in which the search from the far end runs.</param>
internal sealed class BidirectionalDijkstra(Graph graph, double[] lengths, Graph transposed, double[] transposedLengths)
{
    private readonly DijkstraSearch outward = new(graph, lengths), homeward = new(transposed, transposedLengths);
    private int meeting;

    /// <summary>For a graph whose edges weigh the same both ways.</summary>
    public BidirectionalDijkstra(Graph graph, double[] lengths)
        : this(graph, lengths, graph, lengths)
    {
    }

    /// <summary>Whether there is a path, and it was found within about so many edges' work.</summary>
    public bool Find(int from, int to, long mostEdges = long.MaxValue)
    {
        outward.Start(from);
        homeward.Start(to);
        (double shortest, meeting) = from == to ? (0, from) : (double.PositiveInfinity, -1);
        for (long outwardWork = 0, homewardWork = 0; outward.Peek(out int a) && homeward.Peek(out int b);)
        {
            if (outward.Distance(a) + homeward.Distance(b) >= shortest)
                break;
            bool goesOut = outwardWork + graph.Degree(a) <= homewardWork + graph.Degree(b);
            var (side, other, node) = goesOut ? (outward, homeward, a) : (homeward, outward, b);
            if (((goesOut ? ref outwardWork : ref homewardWork) += graph.Degree(node)) > mostEdges / 2)
                return false;
            side.Next(out _);
            foreach (int end in graph.EndsOf(node))
            {
                if (other.Distance(end) + side.Distance(end) is var through && through < shortest)
                    (shortest, meeting) = (through, end);
            }
        }
        return meeting >= 0;
    }

    /// <summary>The length of the path last found, in one of the graph's own weights.</summary>
    public double Length(int column) => outward.Length(column, meeting) + homeward.Length(column, meeting);

    /// <summary>Adds that path's edges, in order.</summary>
    public void AddEdges(List<Edge> edges)
    {
        int first = edges.Count;
        for (int node = meeting; outward.Previous(node) >= 0; node = outward.Previous(node))
            edges.Add(new Edge(outward.Previous(node), node));
        edges.Reverse(first, edges.Count - first);
        for (int node = meeting; homeward.Previous(node) >= 0; node = homeward.Previous(node))
            edges.Add(new Edge(node, homeward.Previous(node)));
    }
}
