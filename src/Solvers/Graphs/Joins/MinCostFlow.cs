namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// A minimum-cost flow by successive shortest paths. Potentials keep the reduced costs from being negative, so each path is found by
/// Dijkstra's search from one node with a surplus, which goes no further than the nearest node with a shortage.
/// </summary>
internal sealed class MinCostFlow(int nodeCount)
{
    public const int Unlimited = int.MaxValue;
    private const int None = -1;

    /// <summary>Each arc is followed by its reverse, whose room is the arc's flow.</summary>
    private readonly List<(int To, int Next, double Cost)> arcs = [];
    private readonly List<int> room = [], settled = [];
    private readonly int[] firstArcs = [.. Enumerable.Repeat(None, nodeCount)];
    private readonly double[] potentials = new double[nodeCount];
    private readonly (double Distance, int Search, int Arc)[] marks = new (double, int, int)[nodeCount];

    /// <summary>Among equals the first to be reached goes first, which keeps a search local where many arcs cost nothing.</summary>
    private readonly PriorityQueue<int, (double Distance, int Order)> queue = new();
    private int search;

    /// <summary>By node: what it has to send, or if negative to receive.</summary>
    public int[] Surplus { get; } = new int[nodeCount];

    /// <summary>Returns the arc's number.</summary>
    public int Add(int from, int to, double cost, int capacity)
    {
        Link(from, to, cost, capacity);
        Link(to, from, -cost, 0);
        return arcs.Count - 2;
    }

    public int FlowOn(int arc) => room[arc ^ 1];

    /// <summary>Whether all was sent. If not, the flow is as far as it got.</summary>
    public bool Send(WorkLimit limit)
    {
        for (int source = 0; source < nodeCount; source++)
        {
            while (Surplus[source] > 0 && !limit.IsSpent && NearestShortage(source, limit) is { } sink)
                Augment(source, sink);
        }
        return Array.TrueForAll(Surplus, surplus => surplus == 0);
    }

    private void Link(int from, int to, double cost, int capacity)
    {
        arcs.Add((to, firstArcs[from], cost));
        room.Add(capacity);
        firstArcs[from] = arcs.Count - 1;
    }

    private int? NearestShortage(int source, WorkLimit limit)
    {
        queue.Clear();
        settled.Clear();
        marks[source] = (0, ++search, None);
        queue.Enqueue(source, (0, 0));
        for (int order = 0; queue.TryDequeue(out int node, out var key);)
        {
            if (key.Distance > marks[node].Distance)
                continue;
            if (Surplus[node] < 0)
                return node;
            settled.Add(node);
            for (int arc = firstArcs[node]; arc != None; arc = arcs[arc].Next)
            {
                limit.Spend(1);
                var (to, _, cost) = arcs[arc];
                double distance = key.Distance + Math.Max(0, cost + potentials[node] - potentials[to]);
                if (room[arc] == 0 || (marks[to].Search == search && marks[to].Distance <= distance))
                    continue;
                marks[to] = (distance, search, arc);
                queue.Enqueue(to, (distance, ++order));
            }
        }
        return null;
    }

    private void Augment(int source, int sink)
    {
        foreach (int node in settled)
            potentials[node] += marks[node].Distance - marks[sink].Distance;
        int amount = Math.Min(Surplus[source], -Surplus[sink]);
        for (int node = sink; node != source; node = arcs[marks[node].Arc ^ 1].To)
            amount = Math.Min(amount, room[marks[node].Arc]);
        for (int node = sink; node != source; node = arcs[marks[node].Arc ^ 1].To)
        {
            room[marks[node].Arc] -= amount;
            room[marks[node].Arc ^ 1] += amount;
        }
        Surplus[source] -= amount;
        Surplus[sink] += amount;
    }
}
