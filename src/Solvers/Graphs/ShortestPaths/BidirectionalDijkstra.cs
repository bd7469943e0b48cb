using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>
/// The shortest route between two sites of a network, by Dijkstra's search from both ends at once. The end with less work to do
/// goes next, so two searches that meet at a hub need not go through its edges.
/// </summary>
/// <param name="lengths">By slot of the graph; infinite where an edge is not to be used.</param>
internal sealed class BidirectionalDijkstra(Graph graph, double[] lengths)
{
    private readonly DijkstraSearch outward = new(graph, lengths), homeward = new(graph, lengths);
    private int meeting;

    /// <summary>Whether there is a route, and it was found within about so many edges' work.</summary>
    public bool Find(int from, int to, long mostEdges = long.MaxValue)
    {
        outward.Start(from);
        homeward.Start(to);
        (double shortest, meeting) = from == to ? (0, from) : (double.PositiveInfinity, -1);
        for (long outwardWork = 0, homewardWork = 0; outward.Peek(out int a) && homeward.Peek(out int b);)
        {
            if (outward.Reach(a) + homeward.Reach(b) >= shortest)
                break;
            bool goesOut = outwardWork + graph.Degree(a) <= homewardWork + graph.Degree(b);
            var (side, other, site) = goesOut ? (outward, homeward, a) : (homeward, outward, b);
            if (((goesOut ? ref outwardWork : ref homewardWork) += graph.Degree(site)) > mostEdges / 2)
                return false;
            side.Next(out _);
            foreach (int end in graph.EndsOf(site))
            {
                if (other.Reach(end) + side.Reach(end) is var through && through < shortest)
                    (shortest, meeting) = (through, end);
            }
        }
        return meeting >= 0;
    }

    /// <summary>The length of the route last found, in one of the graph's own weights.</summary>
    public double Length(int column) => outward.Length(column, meeting) + homeward.Length(column, meeting);

    /// <summary>Adds that route's edges, in order.</summary>
    public void AddEdges(List<Edge> edges)
    {
        int first = edges.Count;
        for (int site = meeting; outward.Previous(site) >= 0; site = outward.Previous(site))
            edges.Add(new Edge(outward.Previous(site), site));
        edges.Reverse(first, edges.Count - first);
        for (int site = meeting; homeward.Previous(site) >= 0; site = homeward.Previous(site))
            edges.Add(new Edge(site, homeward.Previous(site)));
    }
}
