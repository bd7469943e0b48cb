using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>The shortest route from the depot to every site of a network or matrix.</summary>
internal sealed class ShortestPathTree
{
    private readonly int depot;

    /// <summary>By site: the one before it on its route, or -1.</summary>
    private readonly int[] previous;

    /// <summary>By column and site; empty for a column that the model does not use.</summary>
    private readonly double[][] lengths;

    private ShortestPathTree(Model model, WeightedSum blend)
    {
        var instance = model.Instance;
        depot = model.Depot;
        (var order, previous) = instance is NetworkInstance network ? Settle(network, blend, depot) : Settle((MatrixInstance)instance, blend, depot);
        lengths = [.. instance.WeightColumns.Select(_ => Array.Empty<double>())];
        foreach (int column in model.Columns)
        {
            double[] sums = lengths[column] = new double[instance.SiteCount];
            Array.Fill(sums, double.PositiveInfinity);
            foreach (int site in order)
                sums[site] = site == depot ? 0 : sums[previous[site]] + instance.Weigh(column, previous[site], site);
        }
    }

    /// <summary>Kept with the model, for every linker that a step makes.</summary>
    public static ShortestPathTree Of(Model model, WeightedSum blend) => model.Derive((typeof(ShortestPathTree), blend.Key), () => new ShortestPathTree(model, blend));

    public bool Serves(int a, int b) => a == depot || b == depot;

    public double Length(int column, int a, int b) => lengths[column][a == depot ? b : a];

    /// <summary>A site that the depot cannot reach gets a direct edge, which does not exist and so weighs infinity.</summary>
    public void Expand(int a, int b, List<Edge> edges)
    {
        int first = edges.Count;
        for (int site = a == depot ? b : a, before; site != depot; site = before)
        {
            before = previous[site] < 0 ? depot : previous[site];
            edges.Add(a == depot ? new Edge(before, site) : new Edge(site, before));
        }
        if (a == depot)
            edges.Reverse(first, edges.Count - first);
    }

    private static (List<int> Order, int[] Previous) Settle(NetworkInstance network, WeightedSum blend, int depot)
    {
        var dijkstra = new DijkstraSearch(network.Graph, blend.Over(network.Graph));
        var (order, previous) = (new List<int>(), new int[network.SiteCount]);
        Array.Fill(previous, -1);
        for (dijkstra.Start(depot); dijkstra.Next(out int site);)
        {
            order.Add(site);
            previous[site] = dijkstra.Previous(site);
        }
        return (order, previous);
    }

    private static (List<int> Order, int[] Previous) Settle(MatrixInstance matrix, WeightedSum blend, int depot)
    {
        var routes = DenseDijkstra.From(depot, matrix.SiteCount, (a, b) => blend.At(matrix.Matrices, a * matrix.SiteCount + b));
        return (routes.Order, routes.Previous);
    }
}
