using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;

namespace Coppice.Solvers.Travel;

/// <summary>Finds, among some nodes of a network, those nearest to each: in its ball if that holds enough of them, and else by a search.</summary>
/// <param name="lengths">By slot of the graph.</param>
/// <param name="horizon">About how many edges the search from one site may follow.</param>
internal sealed class NearSites(Graph graph, double[] lengths, NearLinks? balls, long horizon)
{
    /// <summary>Round a hub many sites are near, and a few of them will do.</summary>
    private const int EdgesOfAHub = 16;

    /// <summary>More batches share the work more evenly, and scatter it more.</summary>
    private const int BatchesPerThread = 16;

    /// <summary>With fewer nodes than this for each, another thread would take longer to set up than it saves.</summary>
    private const int LeastNodesPerThread = 20_000;

    /// <summary>By thread.</summary>
    private (LinkSearch? ForBalls, DijkstraSearch? Beyond)[] searches = [];

    /// <summary>As <see cref="MetricClosure.Nearest"/>; and the shortest paths that the searches found on their way, with their lengths.</summary>
    public (int[] Nearest, IEnumerable<(Edge Link, double Length)> Links) Of(int[] sites, int count, int threads, CancellationToken stop)
    {
        int[] nearest = new int[sites.Length * count], positions = new int[graph.NodeCount];
        Array.Fill(positions, -1);
        for (int position = 0; position < sites.Length; position++)
            positions[sites[position]] = position;
        threads = Math.Clamp(graph.NodeCount / LeastNodesPerThread, 1, threads);
        Array.Resize(ref searches, Math.Max(threads, searches.Length));
        var links = new List<(Edge, double)>[threads * BatchesPerThread];
        int size = sites.Length / links.Length + 1;
        WorkLoop.For(links.Length, threads, thread => thread, (thread, batch) =>
        {
            ref var own = ref searches[thread];
            links[batch] = [];
            for (int position = batch * size; position < Math.Min(sites.Length, (batch + 1) * size); position++)
            {
                stop.ThrowIfCancellationRequested();
                var found = nearest.AsSpan(position * count, count);
                if (balls is not null && Choose(balls.Ball(sites[position], own.ForBalls ??= new LinkSearch(graph, lengths)), positions, found))
                    continue;
                own.Beyond ??= new DijkstraSearch(graph, lengths) { MostEdges = EdgesOfAHub };
                Search(own.Beyond, sites[position], positions, found, links[batch]);
            }
        });
        return (nearest, links.SelectMany(batch => batch));
    }

    /// <summary>Returns whether the ball holds enough sites.</summary>
    private static bool Choose(ReadOnlySpan<int> ball, int[] positions, Span<int> nearest)
    {
        int found = 0;
        for (int rank = 0; rank < ball.Length && found < nearest.Length; rank++)
        {
            if (positions[ball[rank]] >= 0)
                nearest[found++] = positions[ball[rank]];
        }
        return found == nearest.Length;
    }

    private void Search(DijkstraSearch search, int from, int[] positions, Span<int> nearest, List<(Edge, double)> links)
    {
        nearest.Fill(-1);
        search.Start(from);

        // Its paths are the shortest until it passes a hub whose edges it does not all follow.
        bool areShortest = true;
        for (int found = 0, work = 0; found < nearest.Length && work < horizon / 2 && search.Next(out int node);)
        {
            if (node != from && positions[node] >= 0)
            {
                nearest[found++] = positions[node];
                if (areShortest)
                    links.Add((new Edge(from, node), search.Distance(node)));
            }
            areShortest &= graph.Degree(node) <= EdgesOfAHub;
            work += 2 * Math.Min(EdgesOfAHub, graph.Degree(node));
        }
    }
}
