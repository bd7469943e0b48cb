namespace Coppice.Solvers.Graphs.Joins;

/// <summary>Hierholzer's method on a multigraph with loops.</summary>
internal static class EulerWalk
{
    private const int None = -1;

    /// <summary>
    /// Every edge once, by its position, in the order of a circuit from a node and then of one through each other component. Where the
    /// degrees allow no circuit, the order jumps. A node's edges are tried in the order listed.
    /// </summary>
    /// <param name="eitherWay">Whether an edge may be walked backwards, and is then given with its position's bits inverted.</param>
    public static List<int> Of(int nodeCount, IReadOnlyList<Edge> edges, bool eitherWay, int first)
    {
        // The ways out of each node are a list: way 2i is edge i forwards, and 2i + 1 is that edge backwards.
        int[] firstWays = [.. Enumerable.Repeat(None, nodeCount)], nextWays = new int[2 * edges.Count];
        for (int way = nextWays.Length - 1; way >= 0; way--)
        {
            if (eitherWay || way % 2 == 0)
                (nextWays[way], firstWays[Step(way).From]) = (firstWays[Step(way).From], way);
        }

        bool[] used = new bool[edges.Count];
        List<int> order = [];
        Stack<int> trail = [];
        foreach (int start in Enumerable.Range(0, nodeCount).Prepend(first))
        {
            int done = order.Count;
            for (int at = start; firstWays[at] != None || trail.Count > 0;)
            {
                int way = firstWays[at];
                if (way == None)
                {
                    way = trail.Pop();
                    order.Add(way % 2 == 0 ? way / 2 : ~(way / 2));
                    at = Step(way).From;
                    continue;
                }
                firstWays[at] = nextWays[way];
                if (used[way / 2])
                    continue;
                used[way / 2] = true;
                trail.Push(way);
                at = Step(way).To;
            }
            order.Reverse(done, order.Count - done);
        }
        return order;

        Edge Step(int way) => way % 2 == 0 ? edges[way / 2] : edges[way / 2].Reversed;
    }
}
