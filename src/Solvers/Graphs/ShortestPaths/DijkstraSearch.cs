using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>Dijkstra's search on a network, a site at a time, so that a caller pays only for as far as it looks.</summary>
/// <param name="lengths">By slot of the graph; infinite where an edge is not to be used.</param>
internal sealed class DijkstraSearch(Graph graph, double[] lengths)
{
    private readonly Mark[] marks = new Mark[graph.SiteCount];
    private readonly PriorityQueue<int, double> queue = new();
    private int search;

    /// <summary>
    /// Of a hub with more edges than this, only so many are followed: those listed after the one that led there. Routes are then
    /// real, but may not be the shortest.
    /// </summary>
    public int MostEdges { get; init; } = int.MaxValue;

    public void Start(params ReadOnlySpan<int> sources)
    {
        queue.Clear();
        search++;
        foreach (int source in sources)
        {
            marks[source] = new Mark(0, search, -1, -1);
            queue.Enqueue(source, 0);
        }
    }

    /// <summary>By site; infinite where there is no route.</summary>
    public double[] DistancesFrom(int source)
    {
        double[] distances = new double[marks.Length];
        Array.Fill(distances, double.PositiveInfinity);
        for (Start(source); Next(out int site);)
            distances[site] = marks[site].Reach;
        return distances;
    }

    /// <summary>The site that <see cref="Next"/> would settle.</summary>
    public bool Peek(out int site)
    {
        while (queue.TryPeek(out site, out double reach))
        {
            if (reach == marks[site].Reach)
                return true;
            queue.Dequeue();
        }
        return false;
    }

    /// <summary>Settles the next site, the sources first.</summary>
    public bool Next(out int site)
    {
        if (!Peek(out site))
            return false;
        queue.Dequeue();
        int first = graph.Starts[site], count = graph.Degree(site);
        if (count > MostEdges)
            (first, count) = (Math.Clamp(graph.Find(site, marks[site].Previous), first, first + count - MostEdges), MostEdges);
        double reach = marks[site].Reach;
        for (int slot = first; slot < first + count; slot++)
        {
            int end = graph.Ends[slot];
            double length = reach + lengths[slot];
            if (length >= Reach(end))
                continue;
            marks[end] = new Mark(length, search, site, slot);
            queue.Enqueue(end, length);
        }
        return true;
    }

    /// <summary>The site before another on its route; -1 for a source.</summary>
    public int Previous(int site) => marks[site].Previous;

    /// <summary>The length of the shortest route to a site that is known so far; final once the site is settled.</summary>
    public double Reach(int site) => marks[site].Search == search ? marks[site].Reach : double.PositiveInfinity;

    /// <summary>The length of that route in one of the graph's own weights.</summary>
    public double Length(int column, int site)
    {
        double length = 0;
        for (; marks[site].Previous >= 0; site = marks[site].Previous)
            length += graph.Weights[column][marks[site].Slot];
        return length;
    }

    private readonly record struct Mark(double Reach, int Search, int Previous, int Slot);
}
