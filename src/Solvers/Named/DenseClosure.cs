using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// The complete graph that some algorithms ask for. A link is the edge between two sites or, on a network, the one real route
/// that is shortest under a given length; a part that takes it pays for that route in every weight.
/// </summary>
internal sealed class DenseClosure
{
    /// <summary>The most sites for an algorithm that keeps a cost for every pair.</summary>
    public const int MostSites = 4000;

    private readonly Model model;
    private readonly Func<int, int, double> length;
    private readonly DijkstraSearch? dijkstra;
    private readonly BidirectionalDijkstra? finder;

    /// <param name="length">Of the edge between two different sites; infinite where it is not to be used.</param>
    public DenseClosure(Model model, Func<int, int, double> length)
    {
        this.model = model;
        this.length = length;
        if (model.Instance is not NetworkInstance { Graph: var graph })
            return;
        double[] lengths = [.. Enumerable.Range(0, model.NodeCount)
            .SelectMany(site => graph.EndsOf(site).ToArray().Select(end => length(site, end)))];
        dijkstra = new DijkstraSearch(graph, lengths);
        finder = new BidirectionalDijkstra(graph, lengths);
    }

    public static string? Objection(Model model) =>
        model.NodeCount > MostSites ? $"takes at most {Words.Count(MostSites, "site")}, not {model.NodeCount:N0}" : null;

    /// <summary>About how long an algorithm takes that works on every pair.</summary>
    public static double EstimatedSeconds(Model model) => 1e-6 * model.NodeCount * model.NodeCount * model.Weights.Length;

    public static double Share(Weight weight, int a, int b) => weight.Share(weight.Of(a, b));

    /// <summary>The symmetric matrix of links among these sites, each length passed through <paramref name="cost"/>.</summary>
    public double[][] Matrix(int[] sites, Func<double, double> cost, CancellationToken stop)
    {
        double[][] matrix = Array.ConvertAll(sites, _ => new double[sites.Length]);
        for (int a = 1; a < sites.Length; a++)
        {
            stop.ThrowIfCancellationRequested();
            double[]? routes = dijkstra?.DistancesFrom(sites[a]);
            for (int b = 0; b < a; b++)
                matrix[a][b] = matrix[b][a] = cost(routes?[sites[b]] ?? length(sites[a], sites[b]));
        }
        return matrix;
    }

    /// <summary>The edges of a link; null if there is none.</summary>
    public List<Edge>? Route(int from, int to)
    {
        if (finder is null)
            return double.IsFinite(model.Main.Of(from, to)) ? [new Edge(from, to)] : null;
        if (!finder.Find(from, to))
            return null;
        List<Edge> route = [];
        finder.AddEdges(route);
        return route;
    }

    /// <summary>Cuts the path through these sites greedily into the longest pieces that fit, by their true weights.</summary>
    /// <param name="bounds">The model whose bounds a piece keeps to.</param>
    public List<Part> Cut(int[] order, Model bounds, CancellationToken stop)
    {
        List<Part> pieces = [];
        for (int start = 0, end; start < order.Length; start = end)
        {
            List<Edge> edges = [];
            double[] loads = Array.ConvertAll(bounds.Weights, weight => weight.At(order[start]));
            for (end = start + 1; end < order.Length && Route(order[end - 1], order[end]) is { } route; end++)
            {
                stop.ThrowIfCancellationRequested();
                foreach (var (index, weight) in bounds.Weights.Index())
                    loads[index] += route.Sum(edge => weight.Of(edge.From, edge.To)) + weight.At(order[end]);
                if (!bounds.Fits(loads))
                    break;
                edges.AddRange(route);
            }

            // As a tree, a walk keeps only the edges by which it first comes to a site.
            HashSet<int> seen = [order[start]];
            pieces.Add(new Part(order[start..end], [.. edges.Where(edge => model.Shape != Shape.Tree || seen.Add(edge.To))]));
        }
        return pieces;
    }
}
