namespace Coppice.Solvers.Graphs.Joins;

/// <summary>Which nodes a join has to mend.</summary>
internal static class Parity
{
    /// <summary>By node: whether an odd number of the edges meet there.</summary>
    public static bool[] OddNodes(int nodeCount, IEnumerable<Edge> edges)
    {
        bool[] isOdd = new bool[nodeCount];
        foreach (var (from, to) in edges)
        {
            isOdd[from] = !isOdd[from];
            isOdd[to] = !isOdd[to];
        }
        return isOdd;
    }
}
