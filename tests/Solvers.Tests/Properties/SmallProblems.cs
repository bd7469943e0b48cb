using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Tests.Properties;

/// <summary>Seeded problems small enough for the exact solver: metric and not, sparse, disconnected, with ties and zeros.</summary>
internal static class SmallProblems
{
    private static readonly string[] Names = ["distance", "toll", "risk", "fuel"];

    /// <summary>Any combination of options that has a meaning.</summary>
    public static Model Any(Random random, int sites)
    {
        var (instance, problem) = Question(random, sites);
        return Model.Of(instance, problem);
    }

    /// <summary>The same, before it is made a model.</summary>
    public static (Instance, Problem) Question(Random random, int sites)
    {
        var instance = Instance(random, sites);
        var problem = new Problem { Shape = (Shape)random.Next(3), Bounds = Bounds(random, instance, random.Next(4)) };
        if (random.Next(4) == 0)
            problem = problem with { Fleet = Fleet(random, sites) };
        if (random.Next(3) == 0 || (problem.Bounds.Count == 0 && problem.Fleet.Count == 0))
            problem = problem with { Parts = random.Next(1, 5) };
        if (instance is PointInstance && random.Next(4) == 0)
            problem = problem with { Speed = 2, Bounds = problem.Bounds.Append(new("duration", random.Next(90))).ToDictionary() };
        problem = problem with
        {
            Any = problem.Bounds.Count > 0 && random.Next(3) == 0,
            Depot = sites > 1 && random.Next(3) == 0 ? instance.Ids[random.Next(sites)] : null,
            Service = random.Next(3) == 0 ? Services(random, problem) : problem.Service,
        };
        return (instance, random.Next(3) == 0 ? problem : WithRoutingOptions(random, instance, problem));
    }

    /// <summary>A problem of the kind that this algorithm is for.</summary>
    public static Model For(string algorithm, Random random, int sites)
    {
        var instance = Instance(random, algorithm == "k-tours" ? Math.Max(2, sites) : sites);
        var problem = new Problem { Algorithm = algorithm, Shape = (Shape)random.Next(2) };
        var one = new Dictionary<string, Quantity> { [instance.Weights[random.Next(instance.Weights.Count)]] = Bound(random) };
        bool extras = random.Next(3) == 0;
        return Model.Of(instance, algorithm switch
        {
            "path-min-k" => problem with { Bounds = one },
            "general" => problem with { Bounds = one, Shape = Shape.Tree },
            "different-bounds" => problem with { Fleet = Fleet(random, sites) },
            "min-max" => problem with
            {
                Parts = random.Next(1, 6),
                Bounds = Bounds(random, instance, extras ? random.Next(3) : 0),
                Service = extras ? Services(random, problem) : problem.Service,
            },
            "k-tours" => problem with
            {
                Shape = Shape.Tour,
                Parts = random.Next(1, 5),
                Depot = instance.Ids[random.Next(instance.NodeCount)],
                Service = extras ? Services(random, problem) : problem.Service,
            },
            _ => problem with { Bounds = Bounds(random, instance, random.Next(1, 5)), Any = algorithm == "weak" },
        });
    }

    public static Instance Instance(Random random, int sites)
    {
        var instance = random.Next(6) switch
        {
            0 => MetricMatrices(random, sites),
            1 => TightPoints(random, sites),
            2 => AsymmetricMatrices(random, sites),
            _ => RandomInstances.Any(random, sites),
        };
        if (instance is PointInstance { X: var x, Y: var y } points)
            instance = new PointInstance(points.NodeIds, points.Metric, Near(points, x), Near(points, y), points.Z);
        double[] Column(int least, int most) => [.. instance.Ids.Select(_ => (double)random.Next(least, most + 1))];
        return instance.WithColumn("stop", Column(0, 8)).WithColumn("demand", Column(0, 9)).WithColumn("vans", Column(1, 3));
    }

    /// <summary>Adds any of capacities, several depots, their limits, directions, skipping and another objective.</summary>
    private static Problem WithRoutingOptions(Random random, Instance instance, Problem problem)
    {
        int nodes = instance.NodeCount;
        if (nodes > 2 && random.Next(2) == 0)
        {
            string[] depots = [.. instance.Ids.OrderBy(_ => random.Next()).Take(random.Next(1, Math.Min(4, nodes - 1) + 1))];
            problem = problem with { Depot = null, Depots = depots };
            if (random.Next(3) == 0)
            {
                var limit = random.Next(2) == 0 ? DepotLimit.FromColumn("vans") : DepotLimit.Of(random.Next(1, 2 + nodes / 4));
                problem = problem with { PerDepot = limit };
            }
        }
        if (random.Next(2) == 0)
        {
            var columns = ((string[])["demand", "stop"]).Take(random.Next(1, 3));
            problem = problem with { Capacities = columns.ToDictionary(name => name, _ => (Quantity)random.Next(7, 30)) };
        }
        bool limitsParts = problem.Parts is not null || problem.Fleet.Count > 0 || problem.PerDepot is not null;
        var objective = (Objective)random.Next(3);
        problem = problem with
        {
            Minimise = objective == Objective.Heaviest && !limitsParts ? null : objective,
            Directed = problem.Shape != Shape.Tree && random.Next(2) == 0,
            SkipUnreachable = random.Next(3) == 0,
        };
        return objective != Objective.Total && problem.Service.Count == 0 && random.Next(8) == 0 ? problem with { Weight = "demand" } : problem;
    }

    /// <summary>Hills and one-way streets: each direction is longer than a metric by its own amount, and some are missing.</summary>
    private static Instance AsymmetricMatrices(Random random, int sites)
    {
        var points = RandomInstances.Points(random, sites, Metric.Ceiling);
        double missing = random.Next(2) * 0.2;
        return Solvers.Instance.FromMatrices(Names[..random.Next(1, 3)].ToDictionary(name => name, _ =>
        {
            double[,] matrix = new double[sites, sites];
            for (int pair = 0; pair < matrix.Length; pair++)
            {
                matrix[pair / sites, pair % sites] =
                    random.NextDouble() < missing ? double.PositiveInfinity : points.Distance(pair / sites, pair % sites) / 2 + random.Next(25);
            }
            return matrix;
        }));
    }

    /// <summary>On a globe, degrees are shrunk so that kilometres are on the scale of the bounds.</summary>
    private static double[] Near(PointInstance points, double[] axis) =>
        points.Metric is Metric.Sphere or Metric.Geo ? Array.ConvertAll(axis, degrees => degrees / 150) : axis;

    /// <summary>Points so close that rounding their distances breaks the triangle inequality often.</summary>
    private static PointInstance TightPoints(Random random, int sites)
    {
        double[] Axis() => [.. Enumerable.Range(0, sites).Select(_ => random.Next(8) * 0.45)];
        return new PointInstance(TextColumn.Numbered(sites), random.Next(2) == 0 ? Metric.Rounded : Metric.Manhattan, Axis(), Axis());
    }

    private static Instance MetricMatrices(Random random, int sites) =>
        Solvers.Instance.FromMatrices(Names[..random.Next(1, 5)].ToDictionary(name => name, _ =>
        {
            var points = RandomInstances.Points(random, sites, Metric.Ceiling);
            double[,] matrix = new double[sites, sites];
            for (int pair = 0; pair < matrix.Length; pair++)
                matrix[pair / sites, pair % sites] = points.Distance(pair / sites, pair % sites);
            return matrix;
        }));

    private static int Bound(Random random) => random.Next(6) switch
    {
        0 => random.Next(4),
        1 => random.Next(300),
        _ => 5 * random.Next(20),
    };

    private static Dictionary<string, Quantity> Bounds(Random random, Instance instance, int count) =>
        instance.Weights.Append(Problem.Sites).OrderBy(name => random.Next(name == Problem.Sites ? 300 : 100)).Take(count)
            .ToDictionary(name => name, name => (Quantity)(name == Problem.Sites ? random.Next(1, 5) : Bound(random)));

    private static FleetEntry[] Fleet(Random random, int sites) =>
        [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => new FleetEntry(Bound(random), random.Next(1, 2 + sites / 2)))];

    private static Dictionary<string, Service> Services(Random random, Problem problem) =>
        problem.Bounds.Keys.Append("distance").Distinct().Where(name => name != Problem.Sites && random.Next(4) > 0)
            .ToDictionary(name => name, _ => random.Next(2) == 0 ? Service.FromColumn("stop") : Service.Of(random.Next(12) / 2.0));
}
