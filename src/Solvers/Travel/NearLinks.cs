using System.Runtime.CompilerServices;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// The links from each node of a network to the few dozen nearest: its ball. Nearly all that a local move weighs are among them, and any
/// other is at least as long as the ball's radius, which rules most of those out with no search. The table is kept with the model, for all
/// its threads and rounds. A ball is found when it is first needed, and is the same whoever finds it.
/// </summary>
internal sealed class NearLinks
{
    public const int Outside = -1;

    /// <summary>The places in a node's row. Larger balls spare more searches, and take longer to find and to look through.</summary>
    private const int MostPlaces = 32, FewestPlaces = 8;

    /// <summary>Rows are narrower where the table would be larger than this.</summary>
    private const long MostBytes = 128 << 20;

    /// <summary>A ball ends early where it would take more edges than this to find, as at a hub.</summary>
    private const int MostEdges = 768;

    /// <summary>With more junctions than this to each site, a ball holds too few sites to pay.</summary>
    private const int MostJunctionsPerSite = 8;

    private readonly Graph graph;
    private readonly int[] columns;
    private readonly int width;

    /// <summary>By place: first how many of the row's places are in use, which is zero until it is found; then its nodes, nearest first.</summary>
    private readonly int[] nodes;

    /// <summary>By place and column. A row's first place holds its radius.</summary>
    private readonly double[] lengths;

    private NearLinks(Graph graph, int[] columns, int rows, int width)
    {
        this.graph = graph;
        this.columns = columns;
        this.width = width;
        nodes = new int[rows * width];
        lengths = new double[nodes.Length * columns.Length];
    }

    /// <summary>Null where the network is too large, or its sites too few.</summary>
    public static NearLinks? Of(Model model, WeightedSum blend, Graph graph)
    {
        int[] columns = [.. model.Columns];
        int rows = model.Streets?.First ?? graph.NodeCount;
        int width = (int)Math.Min(MostPlaces, MostBytes / rows / (sizeof(int) + sizeof(double) * columns.Length));
        return width < FewestPlaces || rows / MostJunctionsPerSite > model.SiteCount
            ? null
            : model.Derive((typeof(NearLinks), blend.Key), () => new NearLinks(graph, columns, rows, width));
    }

    /// <summary>The nodes in a ball, nearest first and without its centre.</summary>
    /// <param name="search">The calling thread's own, on the graph and blend that the table is for.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Ball(int centre, LinkSearch search)
    {
        int used = Volatile.Read(ref nodes[centre * width]);
        return nodes.AsSpan(centre * width + 1, (used > 0 ? used : Fill(centre, search)) - 1);
    }

    /// <summary>The place of a link, or <see cref="Outside"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int from, int to, LinkSearch search) => Ball(from, search).IndexOf(to) is >= 0 and int rank ? from * width + 1 + rank : Outside;

    /// <param name="column">A position in <see cref="Model.Columns"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(int place, int column) => lengths[place * columns.Length + column];

    /// <summary>The least blended length of a link that leaves a ball which has been found.</summary>
    public double Radius(int centre) => Length(centre * width, 0);

    /// <summary>Two threads may fill a row at once, since they write the same values.</summary>
    private int Fill(int centre, LinkSearch search)
    {
        int row = centre * width, used = 0, edges = 0;
        bool hasNext;
        int node;
        search.Start(centre);
        while ((hasNext = search.Dijkstra.Peek(out node)) && used < width && (edges += graph.Degree(node)) <= MostEdges)
        {
            search.Next(out _);
            int place = row + used++;
            if (node == centre)
                continue;
            nodes[place] = node;
            for (int column = 0; column < columns.Length; column++)
                lengths[place * columns.Length + column] = search.Weights(node)[columns[column]];
        }
        lengths[row * columns.Length] = hasNext ? search.Dijkstra.Distance(node) : double.PositiveInfinity;
        used = Math.Max(1, used);
        Volatile.Write(ref nodes[row], used);
        return used;
    }
}
