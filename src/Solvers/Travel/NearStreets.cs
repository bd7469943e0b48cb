using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Travel;

/// <summary>Finds, among some streets, those whose ends are nearest to each one's own.</summary>
internal sealed class NearStreets
{
    /// <summary>How many edges the search from one street may follow.</summary>
    private const int Horizon = 50_000;

    /// <summary>Round a hub many streets are near, and a few of them will do.</summary>
    private const int EdgesOfAHub = 16;

    private readonly Edge[] ends;
    private readonly Graph graph;
    private readonly DijkstraSearch search;

    /// <summary>Joins each junction to the streets at it, which are numbered by position after the graph's nodes.</summary>
    private readonly Graph touching;

    /// <param name="lengths">By slot of the graph.</param>
    public NearStreets(Streets streets, int[] sites, Graph graph, double[] lengths)
    {
        this.graph = graph;
        search = new DijkstraSearch(graph, lengths) { MostEdges = EdgesOfAHub };
        ends = Array.ConvertAll(sites, streets.Ends);
        int[] numbers = [.. Enumerable.Range(graph.NodeCount, sites.Length)];
        int[] junctions = [.. ends.Select(each => each.From), .. ends.Select(each => each.To)];
        touching = new Incidence(graph.NodeCount + sites.Length, junctions, [.. numbers, .. numbers]).ToGraph(0);
    }

    /// <summary>As <see cref="MetricClosure.Nearest"/>.</summary>
    public int[] Of(int count, CancellationToken stop)
    {
        int[] nearest = new int[ends.Length * count];
        Array.Fill(nearest, -1);
        for (int position = 0; position < ends.Length; position++)
        {
            stop.ThrowIfCancellationRequested();
            Fill(position, nearest.AsSpan(position * count, count));
        }
        return nearest;
    }

    private void Fill(int position, Span<int> nearest)
    {
        search.Start(ends[position].From, ends[position].To);
        for (int found = 0, work = 0; found < nearest.Length && work < Horizon && search.Next(out int junction);)
        {
            // Each street starts at another place in a junction's list, so that the first few are not everybody's nearest.
            var here = touching.EndsOf(junction);
            for (int index = 0; index < here.Length && found < nearest.Length; index++)
            {
                int other = here[(position + index) % here.Length] - graph.NodeCount;
                if (other != position && !nearest[..found].Contains(other))
                    nearest[found++] = other;
            }
            work += Math.Min(EdgesOfAHub, graph.Degree(junction));
        }
    }
}
