using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>
/// How far each node is from some sources by any path, never overstated; across an edge it changes by no more than the edge's
/// weight. Proofs need this, since where the triangle inequality fails the direct weight is too much.
/// </summary>
internal sealed class ShortestDistances
{
    /// <summary>Up to this many points with rounded distances, paths are searched over all pairs.</summary>
    private const int MostRoundedSearched = 1500;

    private readonly Weight weight;

    /// <summary>For points whose distances need no search: the distance between two. Otherwise null.</summary>
    private readonly Func<int, int, double>? direct;

    /// <param name="mayOverstate">Whether the direct weight will do for many points, though rounding may make a detour a little shorter.</param>
    public ShortestDistances(Weight weight, bool mayOverstate = false)
    {
        this.weight = weight;
        int size = weight.Instance.NodeCount;
        if (weight.Instance is PointInstance points && (TriangleInequality.HoldsByMetric(points) || size > MostRoundedSearched))
            direct = mayOverstate || TriangleInequality.HoldsByMetric(points) ? points.Distance : Unrounded(points);
        Seconds = direct is not null ? 2e-8 * size
            : weight.Instance is NetworkInstance network ? 6e-8 * (size + network.Graph.EdgeCount)
            : 4e-9 * size * size;
    }

    /// <summary>About how long a search from one source takes.</summary>
    public double Seconds { get; }

    /// <summary>By node: the distance from the nearest depot. The model keeps it, so callers must not change it.</summary>
    public static double[] FromDepots(Model model, Weight weight) =>
        model.Derive((typeof(ShortestDistances), weight.Name), () => new ShortestDistances(weight).From(model.Depots));

    /// <summary>By node: the distance from the nearest of the sources.</summary>
    public double[] From(params ReadOnlySpan<int> sources) => Search(sources, backwards: false);

    /// <summary>By node: the distance to the nearest of the targets.</summary>
    public double[] To(params ReadOnlySpan<int> targets) => Search(targets, backwards: true);

    /// <summary>If no two distinct points are nearer than m, rounding leaves every edge at least m / (m + 1/2) of its length.</summary>
    private static Func<int, int, double> Unrounded(PointInstance points)
    {
        var forest = SpanningForest.Of(points, column: 0, threads: 1);
        int first = Array.FindIndex(forest.Edges, edge => points.Space.Distance(edge.From, edge.To) > 0);
        double share = first < 0 ? 0 : forest.Lengths[first] / (forest.Lengths[first] + 0.5);
        return (a, b) => share * points.Space.Distance(a, b);
    }

    private double[] Search(ReadOnlySpan<int> sources, bool backwards)
    {
        var instance = weight.Instance;
        int column = weight.Column;
        double Weigh(int a, int b) => instance.Weigh(column, a, b);
        double[] distances;
        if (direct is not null)
            distances = Direct(sources, direct);
        else if (instance is NetworkInstance network && (backwards ? network.Transposed : network.Graph) is var graph)
            distances = new DijkstraSearch(graph, graph.Weights[column]).DistancesFrom(sources);
        else
            distances = (instance as MatrixInstance)?.Matrices[column] is { } cells && DenseBellmanFord.Search(cells, sources, backwards) is { } quick
                ? quick
                : DenseDijkstra.From(sources, instance.NodeCount, backwards ? (a, b) => Weigh(b, a) : Weigh).Lengths;
        for (int node = 0; weight.Factor != 1 && node < distances.Length; node++)
            distances[node] *= weight.Factor;
        return distances;
    }

    private double[] Direct(ReadOnlySpan<int> sources, Func<int, int, double> distance)
    {
        if (sources.Length > NearestSource.FewSources)
        {
            int[] nearest = NearestSource.OfEach(((PointInstance)weight.Instance).Space, [.. sources]);
            double[] fromNearest = [.. nearest.Select((source, node) => distance(source, node))];
            foreach (int source in sources)
                fromNearest[source] = 0;
            return fromNearest;
        }
        double[] distances = new double[weight.Instance.NodeCount];
        Array.Fill(distances, double.PositiveInfinity);
        foreach (int source in sources)
        {
            for (int node = 0; node < distances.Length; node++)
                distances[node] = node == source ? 0 : double.MinNative(distances[node], distance(source, node));
        }
        return distances;
    }
}
