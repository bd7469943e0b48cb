namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>
/// Every node's distance from a few nodes far apart in its piece of the network. By the triangle inequality they bound the
/// length of any path from below (Goldberg and Harrelson, 2005).
/// </summary>
internal sealed class Landmarks
{
    private readonly int count;

    /// <summary>By node and landmark.</summary>
    private readonly double[] distances;

    /// <summary>By node: its connected piece.</summary>
    private readonly int[] pieces;

    public Landmarks(Graph graph, double[] lengths)
    {
        // Each costs a search of the whole network.
        count = graph.NodeCount <= 100_000 ? 8 : 4;
        distances = new double[graph.NodeCount * count];
        pieces = new int[graph.NodeCount];
        Array.Fill(pieces, -1);
        var dijkstra = new DijkstraSearch(graph, lengths);
        double[] clearance = new double[pieces.Length];

        // The search that finds a piece is its first landmark's. Each further landmark is the node furthest from all before it.
        List<int> furthest = [];
        for (int start = 0; start < pieces.Length; start++)
        {
            if (pieces[start] >= 0)
                continue;
            furthest.Add(start);
            for (dijkstra.Start(start); dijkstra.Next(out int node);)
            {
                pieces[node] = furthest.Count - 1;
                clearance[node] = distances[node * count] = dijkstra.Distance(node);
                furthest[^1] = node;
            }
        }
        for (int landmark = 1; landmark < count; landmark++)
        {
            for (dijkstra.Start([.. furthest]); dijkstra.Next(out int node);)
            {
                double distance = distances[node * count + landmark] = dijkstra.Distance(node);
                clearance[node] = Math.Min(clearance[node], distance);
                if (clearance[node] > clearance[furthest[pieces[node]]])
                    furthest[pieces[node]] = node;
            }
        }
    }

    public bool AreJoined(int a, int b) => pieces[a] == pieces[b];

    public double AtLeast(int a, int b)
    {
        double most = 0;
        for (int landmark = 0; landmark < count; landmark++)
            most = double.MaxNative(most, Math.Abs(distances[a * count + landmark] - distances[b * count + landmark]));
        return most;
    }
}
