namespace Coppice.Solvers.Graphs.Matching;

/// <summary>
/// The costs and duals of a matching. The slack of an edge between two outermost blossoms is its cost less its ends' duals.
/// The duals of a blossom's vertices move together, so one row, made when it forms, gives its least slack to every vertex.
/// </summary>
internal sealed class Slacks
{
    /// <summary>The largest cost is this many units: fine enough for 13 digits, and small enough that no dual overflows.</summary>
    private const double Units = 1L << 44;

    private readonly int size;

    /// <summary>
    /// <c>rows[b][v]</c> is the least of <c>cost(u, v) - (dual[u] - dual[anchor(b)])</c> over the vertices u in blossom b. All duals
    /// in a blossom change together, so that difference never does, and a row stays right for as long as its blossom lasts. For a
    /// single vertex the row is just its costs.
    /// </summary>
    private readonly long[][] rows;

    /// <summary>By blossom: one of its vertices, against whose dual the others' are measured.</summary>
    private readonly int[] anchors;

    private readonly CancellationToken stop;

    public Slacks(int size, Func<int, int, double> cost, CancellationToken stop)
    {
        this.size = size;
        this.stop = stop;
        rows = new long[2 * size][];
        anchors = [.. Enumerable.Range(0, 2 * size)];
        Duals = new long[2 * size];
        double largest = double.Epsilon;
        for (int a = 0; a < size; a++)
        {
            stop.ThrowIfCancellationRequested();
            for (int b = 0; b < a; b++)
                largest = Math.Max(largest, cost(a, b));
        }

        // Even costs keep the slack between two outer vertices even, so halving it is exact.
        for (int a = 0; a < size; a++)
        {
            stop.ThrowIfCancellationRequested();
            rows[a] = new long[size];
            for (int b = 0; b < size; b++)
                rows[a][b] = a == b ? 0 : 2 * (long)Math.Round(cost(a, b) / largest * Units);
        }
    }

    /// <summary>For a vertex, its dual and those of all blossoms round it; for a blossom, its own.</summary>
    public long[] Duals { get; }

    /// <summary>
    /// Starts from feasible duals and a matching of tight edges, which leaves few trees to grow. Duals near zero suit nodes
    /// with neighbours, and duals near each vertex's mean cost suit those round a hub; the start with the larger sum is nearer the end.
    /// </summary>
    public void MatchGreedily(int[] mates)
    {
        long[][] guesses = [new long[size], [.. rows.Take(size).Select(row => (long)row.Average())]];
        var best = guesses.MaxBy(guess => MatchGreedily(guess, mates))!;
        MatchGreedily(best, mates);
    }

    /// <summary>The least slack from the blossom to a vertex v is <c>Row[v] + Offset - Duals[v]</c>.</summary>
    public (long[] Row, long Offset) From(int blossom) => (rows[blossom], -Duals[anchors[blossom]]);

    /// <summary>The one of these vertices with the least slack to another.</summary>
    public int Nearest(List<int> vertices, int other) => vertices.MinBy(vertex => rows[other][vertex] - Duals[vertex]);

    public void Join(int blossom, int[] children)
    {
        long[] row = rows[blossom] ??= new long[size];
        Array.Fill(row, long.MaxValue);
        anchors[blossom] = anchors[children[0]];
        Duals[blossom] = 0;
        foreach (int child in children)
        {
            var (own, offset) = From(child);
            offset += Duals[anchors[blossom]];
            for (int vertex = 0; vertex < row.Length; vertex++)
                row[vertex] = Math.Min(row[vertex], own[vertex] + offset);
        }
    }

    private double MatchGreedily(long[] guess, int[] mates)
    {
        Array.Fill(mates, -1);
        for (int a = 0; a < size; a++)
        {
            stop.ThrowIfCancellationRequested();
            long least = long.MaxValue;
            for (int b = 0; b < size; b++)
                least = b == a ? least : Math.Min(least, rows[a][b] - guess[a] - guess[b]);
            Duals[a] = guess[a] + (least >> 1);
        }
        for (int a = 0; a < size; a++)
        {
            stop.ThrowIfCancellationRequested();
            if (mates[a] >= 0)
                continue;
            (long least, int best) = (long.MaxValue, -1);
            for (int b = 0; b < size; b++)
            {
                long room = rows[a][b] - Duals[b];
                if (b != a && (room < least || (room == least && mates[best] >= 0)))
                    (least, best) = (room, b);
            }
            Duals[a] = least;
            if (mates[best] < 0)
                (mates[a], mates[best]) = (best, a);
        }
        return Duals.Sum(dual => (double)dual);
    }
}
