using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>
/// Every site's distance from a few sites far apart in its piece of the network. By the triangle inequality they bound the
/// length of any route from below (Goldberg and Harrelson, 2005).
/// </summary>
internal sealed class Landmarks
{
    private readonly int count;

    /// <summary>By site and landmark.</summary>
    private readonly double[] distances;

    /// <summary>By site: its connected piece.</summary>
    private readonly int[] pieces;

    public Landmarks(Graph graph, double[] lengths)
    {
        // Each costs a search of the whole network.
        count = graph.SiteCount <= 100_000 ? 8 : 3;
        distances = new double[graph.SiteCount * count];
        pieces = new int[graph.SiteCount];
        Array.Fill(pieces, -1);
        var dijkstra = new DijkstraSearch(graph, lengths);
        List<int> furthest = [];
        for (int start = 0; start < pieces.Length; start++)
        {
            if (pieces[start] >= 0)
                continue;
            furthest.Add(start);
            for (dijkstra.Start(start); dijkstra.Next(out int site);)
                (pieces[site], furthest[^1]) = (furthest.Count - 1, site);
        }

        double[] clearance = new double[pieces.Length];
        for (int landmark = 0; landmark < count; landmark++)
        {
            for (dijkstra.Start([.. furthest]); dijkstra.Next(out int site);)
            {
                double distance = distances[site * count + landmark] = dijkstra.Reach(site);
                clearance[site] = landmark == 0 ? distance : Math.Min(clearance[site], distance);
                if (clearance[site] > clearance[furthest[pieces[site]]])
                    furthest[pieces[site]] = site;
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
