using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// With a depot: every part that serves a site beyond a ring round the depot spends the ring's radius on getting there, a tour
/// twice. With what is left, these parts must join all such sites to the ring, and serve them.
/// </summary>
internal sealed class RingBound
{
    private const int Rings = 24;

    private readonly (double Travel, double Outside)[] rings;

    /// <param name="distances">From the depot, by <see cref="ShortestDistances"/>; all finite.</param>
    /// <param name="trips">Two for tours, and otherwise one.</param>
    public RingBound(Forest forest, double[] distances, double[]? services, int trips)
    {
        // Each of Kruskal's merges either pays for its edge, or joins the cluster that is further from the depot to the ring.
        double[] nearest = [.. distances], further = new double[forest.Edges.Length];
        var clusters = new DisjointSets(distances.Length);
        for (int index = 0; index < further.Length; index++)
        {
            var (from, to) = forest.Edges[index];
            double one = nearest[clusters.Find(from)], other = nearest[clusters.Find(to)];
            clusters.Union(from, to);
            (nearest[clusters.Find(from)], further[index]) = (Math.Min(one, other), Math.Max(one, other));
        }

        // The radii are those of a sample of sites, so that they fall where the sites are.
        double[] sample = [.. distances.Where((_, site) => site % (distances.Length / 4096 + 1) == 0).Append(0).Order()];
        var radii = Enumerable.Range(0, Rings + 1).Select(ring => sample[(sample.Length - 1) * ring / Rings]).Distinct();
        rings = [.. radii.Select(radius => (trips * radius, Outside(radius)))];

        double Outside(double radius)
        {
            double sum = 0;
            for (int index = 0; index < further.Length; index++)
                sum += double.MinNative(forest.Lengths[index], double.MaxNative(0, further[index] - radius));
            for (int site = 0; site < services?.Length; site++)
                sum += distances[site] >= radius ? services[site] : 0;
            return sum;
        }
    }

    /// <summary>The fewest parts that every ring allows, up to one more than <paramref name="mostParts"/>.</summary>
    public int Count(FleetLimits stock, int mostParts) => rings.Max(ring =>
    {
        int parts = 1;
        while (parts <= mostParts && parts * ring.Travel + ring.Outside > stock.Holds(parts))
            parts++;
        return parts;
    });

    public double Heaviest(int parts) => rings.Max(ring => ring.Travel + ring.Outside / parts);
}
