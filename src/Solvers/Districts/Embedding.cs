using Coppice.Solvers.Graphs;

namespace Coppice.Solvers.Districts;

/// <summary>
/// Draws a rough map of a graph that has no coordinates. Each axis runs between two nodes that are many steps apart, and a node's place
/// on it is half the difference of its steps from the two.
/// </summary>
internal static class Embedding
{
    /// <summary>By node, from 0 to 1. Each component has axes of its own.</summary>
    /// <param name="count">Only so many of the first nodes are passed.</param>
    public static (double[] X, double[] Y) Of(Graph graph, int count)
    {
        double[] x = new double[graph.NodeCount], y = new double[graph.NodeCount];
        int[] order = new int[count];
        int[][] steps = [.. Enumerable.Range(0, 5).Select(_ => Enumerable.Repeat(-1, count).ToArray())];
        var (start, west, east, south, north) = (steps[0], steps[1], steps[2], steps[3], steps[4]);
        for (int first = 0; first < count; first++)
        {
            if (start[first] >= 0)
                continue;
            int[] nodes = order[..Search(first, start)];
            Search(nodes[^1], west);
            Search(nodes.MaxBy(node => west[node]), east);
            Search(nodes.MaxBy(node => Math.Min(west[node], east[node])), south);
            Search(nodes.MaxBy(node => south[node] + Math.Min(west[node], east[node])), north);
            foreach (int node in nodes)
                (x[node], y[node]) = (west[node] - east[node], south[node] - north[node]);
        }
        double reach = Math.Max(1, x.Concat(y).Max(Math.Abs));
        return (Array.ConvertAll(x, value => (1 + value / reach) / 2), Array.ConvertAll(y, value => (1 + value / reach) / 2));

        // Breadth first. It returns how many nodes it has reached, and leaves them in the order.
        int Search(int source, int[] found)
        {
            int reached = 0;
            found[order[reached++] = source] = 0;
            for (int at = 0; at < reached; at++)
            {
                foreach (int next in graph.EndsOf(order[at]))
                {
                    if (next < count && found[next] < 0)
                        found[order[reached++] = next] = found[order[at]] + 1;
                }
            }
            return reached;
        }
    }
}
