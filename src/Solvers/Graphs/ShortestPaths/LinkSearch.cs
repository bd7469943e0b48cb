namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>Dijkstra's search under one length, which also adds up each of the graph's own weights along the paths. It serves one thread.</summary>
internal sealed class LinkSearch(Graph graph, double[] lengths)
{
    private readonly DijkstraSearch search = new(graph, lengths);
    private readonly int width = graph.Weights.Length;
    private readonly double[] sums = new double[graph.NodeCount * graph.Weights.Length];

    /// <summary>For the distances and the paths; it must be started and advanced from here.</summary>
    public DijkstraSearch Dijkstra => search;

    public void Start(params ReadOnlySpan<int> sources) => search.Start(sources);

    /// <summary>Settles the next node, the sources first.</summary>
    public bool Next(out int node)
    {
        if (!search.Next(out node))
            return false;
        int previous = search.Previous(node);
        for (int column = 0; column < width; column++)
            sums[node * width + column] = previous < 0 ? 0 : sums[previous * width + column] + graph.Weights[column][search.Slot(node)];
        return true;
    }

    /// <summary>By column: what the path to a settled node weighs.</summary>
    public ReadOnlySpan<double> Weights(int node) => sums.AsSpan(node * width, width);

    /// <summary>The nodes of the shortest path from one node to another, backwards; or null.</summary>
    public List<int>? PathBack(int from, int to)
    {
        for (Start(from); Next(out int node);)
        {
            if (node != to)
                continue;
            List<int> path = [];
            for (; node >= 0; node = search.Previous(node))
                path.Add(node);
            return path;
        }
        return null;
    }
}
