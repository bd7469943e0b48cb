using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Graphs.Matching;

/// <summary>
/// Christofides's tour: a minimum spanning tree, a minimum perfect matching of its vertices of odd degree, and shortcuts along
/// an Euler tour of the two. Under the triangle inequality it is at most 1.5 times the shortest.
/// </summary>
internal static class Christofides
{
    /// <summary>The vertices in the order of the tour, from <paramref name="start"/>.</summary>
    /// <param name="costs">A symmetric matrix of finite costs.</param>
    public static int[] Tour(double[][] costs, int start, CancellationToken stop)
    {
        var neighbours = Array.ConvertAll(costs, _ => new List<int>());
        foreach (var (from, to) in Prim.Span(costs.Length, vertex => costs[vertex]).Edges)
        {
            neighbours[from].Add(to);
            neighbours[to].Add(from);
        }
        int[] odd = [.. Enumerable.Range(0, costs.Length).Where(vertex => neighbours[vertex].Count % 2 == 1)];
        foreach (var (index, mate) in PerfectMatching.Of(odd.Length, (a, b) => costs[odd[a]][odd[b]], stop).Index())
            neighbours[odd[index]].Add(odd[mate]);
        return [.. EulerTour(neighbours, start).Distinct()];
    }

    /// <summary>Hierholzer's method, which uses the edges up.</summary>
    private static IEnumerable<int> EulerTour(List<int>[] neighbours, int start)
    {
        var trail = new Stack<int>([start]);
        while (trail.TryPeek(out int vertex))
        {
            if (neighbours[vertex] is not [.., int next])
            {
                yield return trail.Pop();
                continue;
            }
            neighbours[vertex].RemoveAt(neighbours[vertex].Count - 1);
            neighbours[next].Remove(vertex);
            trail.Push(next);
        }
    }
}
