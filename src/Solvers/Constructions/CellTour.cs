using Coppice.Solvers.Geometry;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>
/// A giant tour of very many points, by partitioning (Karp, 1977): a greedy line through each cell of a k-d tree, and a greedy tour of those
/// lines. It is a little longer than the greedy tour of them all, but a cell stays in a core's cache, and the cells share out among threads.
/// </summary>
internal static class CellTour
{
    /// <summary>Larger cells lose less at their borders, and take longer for each site.</summary>
    private const int MostSites = 4096;

    private const double SecondsPerSite = 1.5e-6;

    public static double EstimatedSeconds(Model model, int threads) => SecondsPerSite * model.SiteCount / threads;

    /// <summary>For at least two sites. A closure of points keeps nothing as it works, so the threads share it.</summary>
    public static GiantTour Of(MetricClosure closure, int threads)
    {
        int[] sites = closure.Model.Sites;
        var tree = new KdTree(((PointInstance)closure.Model.Instance).Space, threads, sites);

        // A level of the tree starts at the number of its nodes.
        int level = 1;
        while (sites.Length / level > MostSites)
            level *= 2;
        int[][] lines = new int[level][];
        Threading.For(level, threads, cell =>
        {
            var points = tree.Points[tree.Nodes[level + cell].Start..tree.Nodes[level + cell].End];
            lines[cell] = new GiantTour(closure, Array.ConvertAll(points, point => sites[point.Index]), threads: 1).Order;
        });

        var byEnd = lines.SelectMany(line => (IEnumerable<(int, int[])>)[(line[0], line), (line[^1], line)]).ToDictionary();
        Edge[] within = [.. Enumerable.Range(0, level).Select(cell => new Edge(2 * cell, 2 * cell + 1))];
        int[] ends = new GiantTour(closure, [.. lines.SelectMany(line => (int[])[line[0], line[^1]])], threads: 1, within).Order;
        List<int> order = new(sites.Length);
        for (int at = 0; at < ends.Length; at += 2)
        {
            int[] line = byEnd[ends[at]];
            if (line[0] != ends[at])
                Array.Reverse(line);
            order.AddRange(line);
        }
        return new GiantTour(closure, [.. order]);
    }
}
