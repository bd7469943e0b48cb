using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>
/// How far each site is from a given one by any route, never overstated; across an edge it changes by no more than the edge's
/// weight. Where the triangle inequality may fail, the direct weight will not do.
/// </summary>
internal sealed class ShortestDistances
{
    /// <summary>Up to this many points with rounded distances, routes are searched over all pairs.</summary>
    private const int MostRoundedSearched = 1500;

    private readonly Weight weight;
    private readonly Func<int, double[]> from;

    public ShortestDistances(Weight weight)
    {
        this.weight = weight;
        int size = weight.Instance.SiteCount;
        if (weight.Instance is NetworkInstance { Graph: var graph })
            (from, Seconds) =
                (site => new DijkstraSearch(graph, graph.Weights[weight.Column]).DistancesFrom(site), 6e-8 * (size + graph.EdgeCount));
        else if (weight.Instance is PointInstance metric && TriangleInequality.HoldsByMetric(metric))
            (from, Seconds) = (site => Direct(site, other => metric.Distance(site, other)), 2e-8 * size);
        else if (weight.Instance is PointInstance rounded && size > MostRoundedSearched)
            (from, Seconds) = (Unrounded(rounded), 2e-8 * size);
        else
            (from, Seconds) = (OverAllPairs, 4e-9 * size * size);
    }

    /// <summary>About how long <see cref="From"/> takes.</summary>
    public double Seconds { get; }

    public double[] From(int site)
    {
        double[] distances = from(site);
        for (int other = 0; weight.Factor != 1 && other < distances.Length; other++)
            distances[other] *= weight.Factor;
        return distances;
    }

    /// <summary>
    /// If no two distinct points are nearer than m, rounding leaves every edge at least m / (m + 1/2) of its length.
    /// </summary>
    private Func<int, double[]> Unrounded(PointInstance points)
    {
        var forest = MinimumForest.Of(weight with { Factor = 1 }, threads: 1);
        int first = Array.FindIndex(forest.Edges, edge => points.Norm(edge.From, edge.To) > 0);
        double share = first < 0 ? 0 : forest.Lengths[first] / (forest.Lengths[first] + 0.5);
        return site => Direct(site, other => share * points.Norm(site, other));
    }

    private double[] Direct(int site, Func<int, double> distance)
    {
        double[] distances = new double[weight.Instance.SiteCount];
        for (int other = 0; other < distances.Length; other++)
            distances[other] = other == site ? 0 : distance(other);
        return distances;
    }

    private double[] OverAllPairs(int source) =>
        DenseDijkstra.From(source, weight.Instance.SiteCount, (a, b) => weight.Instance.Weigh(weight.Column, a, b)).Lengths;
}
