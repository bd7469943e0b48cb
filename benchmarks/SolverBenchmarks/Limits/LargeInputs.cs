using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.SolverBenchmarks.Limits;

/// <summary>Instances with about one node to each unit of area. Each is new, so that it holds nothing that an earlier solve derived.</summary>
internal sealed class LargeInputs(int nodes)
{
    private const double KilometresPerDegree = 111.2;

    /// <summary>Those of the last matrix, which are slow to make.</summary>
    private (bool Directed, double[][] Larger, double[][]? AsWritten)? cells;

    /// <summary>The nodes along one side of the square. A grid has two streets to each.</summary>
    public int Side(Combination combination) =>
        (int)Math.Min(Math.Ceiling(Math.Sqrt(combination.Has("streets") ? nodes / 2 : nodes)), Math.Sqrt(combination.MostNodes));

    public Instance Make(Combination combination)
    {
        bool directed = combination.Has("directed");
        int side = Side(combination), count = side * side;
        var random = new Random(1);
        var ids = TextColumn.Numbered(count);
        SiteColumn[] columns = Demands(count, random);
        double[] x = [.. ids.Select(_ => side * random.NextDouble())], y = [.. ids.Select(_ => side * random.NextDouble())];
        WeightColumn[] weights = [new("distance")];
        return combination.Input switch
        {
            "plane" => new PointInstance(ids, Metric.Plane, x, y) { SiteColumns = columns },
            "globe" => new PointInstance(ids, Metric.Sphere, Degrees(x), Degrees(y)) { SiteColumns = columns },
            "matrix" => Matrix(ids, weights, x, y, directed, columns),
            "streets" => NetworkInstance.Of(ids, weights, WithDemands(Grid(side, directed, random), random), directed),
            _ => NetworkInstance.Of(ids, weights, Grid(side, directed, random), directed, columns: columns),
        };
    }

    private static SiteColumn[] Demands(int count, Random random) =>
        [new("demand", TextColumn.Of(Enumerable.Range(0, count).Select(_ => $"{random.Next(1, 10)}")))];

    private static Arcs WithDemands(Arcs streets, Random random) => streets with { Columns = Demands(streets.Count, random) };

    private static double[] Degrees(double[] kilometres) => Array.ConvertAll(kilometres, value => value / KilometresPerDegree);

    /// <summary>Streets of 1 to 1.3. Directed, each way has its own length, and every fourth row goes one way only.</summary>
    private static Arcs Grid(int side, bool directed, Random random)
    {
        List<(int From, int To)> arcs = [];
        for (int node = 0; node < side * side; node++)
        {
            if (node % side > 0)
                Add(node - 1, node, directed && node / side % 4 != 1);
            if (node >= side)
                Add(node - side, node, directed);
        }
        double[] lengths = [.. arcs.Select(_ => 1 + 0.3 * random.NextDouble())];
        return new Arcs([.. arcs.Select(arc => arc.From)], [.. arcs.Select(arc => arc.To)], [lengths]) { AreTwoWay = !directed };

        void Add(int from, int to, bool alsoBack) => arcs.AddRange(alsoBack ? [(from, to), (to, from)] : [(from, to)]);
    }

    /// <summary>Straight lines; directed, those that go east are a tenth longer.</summary>
    private MatrixInstance Matrix(TextColumn ids, WeightColumn[] weights, double[] x, double[] y, bool directed, SiteColumn[] columns)
    {
        if (cells?.Directed != directed)
        {
            cells = null;
            GC.Collect();
            double[] written = new double[x.Length * x.Length];
            for (int from = 0; from < x.Length; from++)
            {
                for (int to = 0; to < x.Length; to++)
                {
                    double east = x[to] - x[from], north = y[to] - y[from];
                    written[from * x.Length + to] = Math.Sqrt(east * east + north * north) * (directed && east > 0 ? 1.1 : 1);
                }
            }
            cells = directed ? (true, MatrixInstance.Symmetric([written], x.Length, Directions.Larger), [written]) : (false, [written], null);
        }
        return new MatrixInstance(ids, weights, cells.Value.Larger) { AsWritten = cells.Value.AsWritten, SiteColumns = columns };
    }
}
