using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Tests;

/// <summary>Seeded instances of any size, rich in ties, collinear and coincident sites.</summary>
internal static class RandomInstances
{
    public static Instance Any(Random random, int sites) => random.Next(3) switch
    {
        0 => Points(random, sites, (Metric)random.Next(8)),
        1 => Matrices(random, sites),
        _ => Network(random, sites),
    };

    public static PointInstance Uniform(int sites, int seed = 1, double side = 1000)
    {
        var random = new Random(seed);
        return (PointInstance)Instance.FromPoints(Enumerable.Range(0, sites).Select(_ => (side * random.NextDouble(), side * random.NextDouble())));
    }

    public static PointInstance Points(Random random, int sites, Metric metric)
    {
        int pattern = random.Next(5);
        double Coordinate() => pattern switch
        {
            0 => random.Next(4) * 10,
            1 => random.Next(12) * 5,
            2 => random.Next(3) * 25 + random.NextDouble(),
            _ => 60 * random.NextDouble(),
        };
        double[] Axis() => [.. Enumerable.Range(0, sites).Select(_ => Coordinate())];
        double[] x = Axis();
        bool solid = metric is Metric.Rounded or Metric.Manhattan or Metric.Maximum && random.Next(2) == 0;
        return new PointInstance(TextColumn.Numbered(sites), metric, x, pattern == 3 ? x : Axis(), solid ? Axis() : null);
    }

    public static Instance Matrices(Random random, int sites)
    {
        double missing = random.Next(3) * 0.3;
        double[,] Matrix()
        {
            double[,] matrix = new double[sites, sites];
            for (int a = 0; a < sites; a++)
            {
                for (int b = 0; b < a; b++)
                    matrix[a, b] = matrix[b, a] = random.NextDouble() < missing ? double.PositiveInfinity : random.Next(30);
            }
            return matrix;
        }
        return Instance.FromMatrices(new Dictionary<string, double[,]> { ["distance"] = Matrix(), ["toll"] = Matrix() });
    }

    public static Instance Network(Random random, int sites)
    {
        int reach = random.Next(2, 12);
        var arcs = Enumerable.Range(0, sites * random.Next(1, 4)).Select(arc => (
            $"{arc % sites}", $"{(arc + random.Next(reach)) % sites}", new double[] { random.Next(20), random.Next(20) }));
        return Instance.FromNetwork(["distance", "toll"], arcs);
    }

    /// <summary>The hub is the site "0", and its edges weigh from 5 to 15.</summary>
    public static NetworkInstance Star(int leaves) => (NetworkInstance)Instance.FromNetwork(
        ["distance"], Enumerable.Range(1, leaves).Select(leaf => ("0", $"{leaf}", new double[] { 5 + leaf * 7 % 11 })));

    /// <summary>A square of streets that are 1 to 1.5 long, with its junctions numbered from zero, row by row.</summary>
    public static Instance Lattice(int side, int seed = 1)
    {
        var random = new Random(seed);
        return Instance.FromNetwork(["distance"], [..
            from node in Enumerable.Range(0, side * side)
            from before in (int[])[node % side > 0 ? node - 1 : -1, node - side]
            where before >= 0
            select ($"{before}", $"{node}", (double[])[1 + random.NextDouble() / 2])]);
    }

    public static Dictionary<string, Quantity> Bound(double bound) => new() { [Problem.MainWeight] = bound };
}
