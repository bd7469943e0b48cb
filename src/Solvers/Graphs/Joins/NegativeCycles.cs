namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// Local search on a join. Exchanging a cycle's edges in the join for its others keeps every parity, and a join is the lightest just when no
/// such exchange gains (Guan, 1962). Short cycles are sought depth first, along paths that gain at every step, as Lin and Kernighan do.
/// </summary>
/// <param name="lengths">By arc.</param>
/// <param name="inJoin">By arc; it is changed in place.</param>
internal sealed class NegativeCycles(Incidence incidence, double[] lengths, bool[] inJoin)
{
    /// <summary>The most edges in a cycle, and the most that one search looks at. Twice as many gain another 0.3% on roads.</summary>
    private const int LongestCycle = 13, MostLooks = 120;

    /// <summary>A gain below this share of an edge's length may be rounding.</summary>
    private const double Rounding = 1e-9;

    private readonly Queue<int> waiting = new(Enumerable.Range(0, incidence.NodeCount));
    private readonly bool[] isSettled = new bool[incidence.NodeCount];

    /// <summary>By node: the last search to reach it, and its greatest gain there, which is infinite while the path goes through it.</summary>
    private readonly (int Search, double Gain)[] reached = new (int, double)[incidence.NodeCount];
    private int search, start, looks;

    /// <summary>Searches from every node that is new, or that something has changed at.</summary>
    public void Flip(CancellationToken enough)
    {
        while (!enough.IsCancellationRequested && waiting.TryDequeue(out start))
        {
            isSettled[start] = true;
            search++;
            looks = 0;
            Extend(start, arrivedBy: -1, edges: 1, gain: 0);
        }
    }

    public void LookAgainAt(Edge edge)
    {
        LookAgainAt(edge.From);
        LookAgainAt(edge.To);
    }

    private void LookAgainAt(int node)
    {
        if (isSettled[node])
            waiting.Enqueue(node);
        isSettled[node] = false;
    }

    /// <summary>Returns whether it closed a cycle, whose edges from this node on are then exchanged.</summary>
    private bool Extend(int node, int arrivedBy, int edges, double gain)
    {
        reached[node] = (search, double.PositiveInfinity);
        foreach (long entry in incidence.At(node))
        {
            if (++looks > MostLooks)
                break;
            int arc = Incidence.Arc(entry), next = Incidence.OtherEnd(entry);
            double then = gain + (inJoin[arc] ? lengths[arc] : -lengths[arc]) - Rounding * lengths[arc];
            if (then <= 0 || arc == arrivedBy)
                continue;
            bool isWorthGoing = edges < LongestCycle && (reached[next].Search != search || reached[next].Gain < then);
            if (next == start || (isWorthGoing && Extend(next, arc, edges + 1, then)))
            {
                inJoin[arc] = !inJoin[arc];
                LookAgainAt(node);
                return true;
            }
        }
        reached[node].Gain = gain;
        return false;
    }
}
