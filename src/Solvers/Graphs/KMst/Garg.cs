namespace Coppice.Solvers.Graphs.KMst;

/// <summary>
/// Garg's primal-dual 2-approximation of the lightest tree on k vertices (STOC 2005), for any costs that are not negative.
/// It bisects for the prize at which the largest pruned tree passes k vertices, takes k vertices from the forests on either side
/// of it, and does the same inside each maximal set whose potential leaves room for a tree of less than half the weight.
/// </summary>
/// <remarks>
/// Garg picks k vertices along a chain of neutral sets; the lightest k-tree of the forest is found here, which is no heavier.
/// He breaks ties at the threshold one at a time; here each cost is lowered by its own tiny share, which sets them apart.
/// The duals are compared with the tree in the end, so the ratio is checked on every input rather than assumed.
/// </remarks>
internal sealed class Garg
{
    /// <summary>The ratio, with room for the shares that set ties apart.</summary>
    public const double Ratio = 2 * (1 + 10 * TieBreak);

    private const double TieBreak = 1e-7;

    private readonly double[][] costs;
    private readonly int k;
    private readonly CancellationToken stop;
    private KTree? best;

    private Garg(double[][] costs, int k, CancellationToken stop) => (this.costs, this.k, this.stop) = (costs, k, stop);

    /// <summary>
    /// A tree on exactly k vertices, or null if the graph has none; and whether the duals prove it within <see cref="Ratio"/>.
    /// </summary>
    /// <param name="costs">A symmetric matrix, infinite where there is no edge.</param>
    public static (KTree? Tree, bool Proved) Find(double[][] costs, int k, CancellationToken stop = default)
    {
        var garg = new Garg(costs, k, stop);
        var open = new Stack<int[]>([[.. Enumerable.Range(0, costs.Length)]]);
        bool proved = true;
        while (open.TryPop(out int[]? vertices))
        {
            var inner = garg.SearchIn(vertices);
            proved &= inner is not null;
            foreach (int[] set in inner ?? [])
                open.Push(Array.ConvertAll(set, index => vertices[index]));
        }
        return (garg.best, proved);
    }

    /// <summary>A number from 0 to 1 that looks random, the same for both directions of an edge.</summary>
    private static double Share(int a, int b)
    {
        ulong mixed = ((ulong)Math.Min(a, b) << 32 | (uint)Math.Max(a, b)) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ mixed >> 31) * 0xBF58476D1CE4E5B9;
        return (long)((mixed ^ mixed >> 29) * 0x94D049BB133111EB >> 11) / (double)(1L << 53);
    }

    /// <summary>The smaller sets that are still to be searched; null if the duals could not rule out this one.</summary>
    private List<int[]>? SearchIn(int[] vertices)
    {
        var (untied, lightest, heaviest) = Untie(vertices);
        var spareRows = new Stack<double[]>();

        // At the low prize only free edges go tight; at the high one no set goes neutral while it has an edge to another.
        Moats low = Grow(lightest / (4.0 * vertices.Length)), high = Grow(heaviest);
        if (low.LargestKernel() >= k || high.LargestKernel() < k)
        {
            TakeTree(low, vertices);
            return [];
        }
        for (double gap = 1e-3; gap > 1e-16; gap /= 1e3)
        {
            while (high.Prize > low.Prize * (1 + gap))
            {
                var middle = Grow(Math.Sqrt(low.Prize) * Math.Sqrt(high.Prize));
                (low, high) = middle.LargestKernel() >= k ? (low, middle) : (middle, high);
            }
            TakeTree(low, vertices);
            TakeTree(high, vertices);
            double enough = best!.Weight / Ratio;
            if ((high.SetsThatMayBeat(enough, k) ?? low.SetsThatMayBeat(enough, k)) is { } sets)
                return sets;
        }
        return null;

        Moats Grow(double prize) => new(untied, prize, spareRows, stop);
    }

    private void TakeTree(Moats moats, int[] vertices)
    {
        var tree = KTree.LightestIn(moats.Forest, vertices.Length, k, (a, b) => costs[vertices[a]][vertices[b]]);
        if (tree is not null && (best is null || tree.Weight < best.Weight))
            best = new KTree(
                vertices[tree.Root], [.. tree.Edges.Select(edge => new Edge(vertices[edge.From], vertices[edge.To]))], tree.Weight);
    }

    /// <summary>
    /// The costs among these vertices, and their range above zero. Lowering costs keeps the duals a true lower bound.
    /// </summary>
    private (double[][] Costs, double Lightest, double Heaviest) Untie(int[] vertices)
    {
        double[][] untied = new double[vertices.Length][];
        double lightest = double.MaxValue, heaviest = 0;
        for (int a = 0; a < vertices.Length; a++)
        {
            double[] row = untied[a] = new double[vertices.Length], given = costs[vertices[a]];
            for (int b = 0; b < row.Length; b++)
            {
                row[b] = a == b ? double.PositiveInfinity : given[vertices[b]] * (1 - TieBreak * Share(vertices[a], vertices[b]));
                if (row[b] is > 0 and < double.PositiveInfinity)
                    (lightest, heaviest) = (double.MinNative(lightest, row[b]), double.MaxNative(heaviest, row[b]));
            }
        }
        return heaviest > 0 ? (untied, Math.Max(lightest, 1e-290), Math.Max(heaviest, 1e-290)) : (untied, 1, 1);
    }
}
