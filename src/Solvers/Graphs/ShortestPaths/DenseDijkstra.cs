namespace Coppice.Solvers.Graphs.ShortestPaths;

/// <summary>The shortest routes from one site where any two sites may have an edge: Dijkstra's search in n^2 steps.</summary>
/// <param name="Order">The sites that are in reach, nearest first.</param>
/// <param name="Lengths">By site; infinite where there is no route.</param>
/// <param name="Previous">By site: the one before it on its route, or -1.</param>
internal sealed record DenseDijkstra(List<int> Order, double[] Lengths, int[] Previous)
{
    public static DenseDijkstra From(int source, int siteCount, Func<int, int, double> length)
    {
        var (order, lengths, previous) = (new List<int>(siteCount), new double[siteCount], new int[siteCount]);
        Array.Fill(lengths, double.PositiveInfinity);
        Array.Fill(previous, -1);
        lengths[source] = 0;
        int[] open = [.. Enumerable.Range(0, siteCount)];
        for (int count = siteCount - 1, next = source; next >= 0; count--)
        {
            int site = open[next];
            order.Add(site);
            (open[next], next) = (open[count], -1);
            double least = double.PositiveInfinity;
            for (int index = 0; index < count; index++)
            {
                int other = open[index];
                if (lengths[site] + length(site, other) is var through && through < lengths[other])
                    (lengths[other], previous[other]) = (through, site);
                if (lengths[other] < least)
                    (least, next) = (lengths[other], index);
            }
        }
        return new DenseDijkstra(order, lengths, previous);
    }
}
