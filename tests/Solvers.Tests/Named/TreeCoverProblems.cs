using Coppice.Solvers.Tests.Properties;

namespace Coppice.Solvers.Tests.Named;

/// <summary>Seeded problems for the algorithms that the paper cites, each of which takes one kind of tree cover.</summary>
internal static class TreeCoverProblems
{
    /// <summary>The name under which tests ask for khani-salavatipour's fewest trees. Its own name stands for its K trees.</summary>
    public const string Fewest = "khani-salavatipour, fewest";

    public static TheoryData<string> Kinds =>
        [Fewest, "khani-salavatipour", "even-rooted", "nagamochi", "guttmann-beck", "tree-rooted", "tree-unrooted"];

    /// <summary>Up to nine nodes: points, matrices and networks, metric or not, with ties, zero weights, stars and clusters.</summary>
    public static (Instance Instance, Problem Problem) Small(string kind, Random random)
    {
        int parts = random.Next(1, 5);
        int size = kind == "guttmann-beck" ? parts * random.Next(1, 9 / parts + 1) : random.Next(2, 10);
        Instance instance;
        do
        {
            instance = random.Next(5) switch
            {
                _ when kind.StartsWith("tree-", StringComparison.Ordinal) => Network(random, size, extraEdges: 0),
                0 => Network(random, Math.Max(2, size), random.Next(4)),
                1 => Clusters(random, size),
                2 => StarMatrix(random, size),
                _ => SmallProblems.Instance(random, size),
            };
        }
        while (kind == "guttmann-beck" && instance is Instances.NetworkInstance);

        string[] ids = [.. instance.Ids.OrderBy(_ => random.Next())];
        var problem = Ask(kind, parts, ids[0], bound: random.Next(4) == 0 ? random.Next(100) : 4 * random.Next(12), size / parts);
        if (kind != "even-rooted")
            return (instance, problem);
        int[] trees = [.. instance.Ids.Select(_ => random.Next(4) == 0 ? 2 : 1)];
        string[] depots = ids[..Math.Min(parts, size - 1)];
        return (instance.WithColumn("trees", Array.ConvertAll(trees, count => (double)count)), problem with
        {
            Depots = depots,
            PerDepot = DepotLimit.FromColumn("trees"),
            Parts = instance.Ids.Index().Where(id => depots.Contains(id.Item)).Sum(id => trees[id.Index]),
        });
    }

    /// <summary>Hundreds of nodes, grown as trees that are a cover, so that the optimum is at most that cover's value.</summary>
    public static (Instance Instance, Problem Problem, double Planted) Planted(string kind, Random random, int parts, int size)
    {
        bool sharesDepot = kind is "nagamochi" or "tree-rooted", isTree = kind.StartsWith("tree-", StringComparison.Ordinal);
        double side = Math.Sqrt(parts) * Math.Pow(10, 2.5 * random.NextDouble()), skew = random.Next(1, 5);
        const double weight = 100;
        List<(double X, double Y)> points = [];
        List<(int From, int To)> edges = [];
        List<string> roots = [];
        for (int tree = 0; tree < parts; tree++)
        {
            if (tree == 0 || !sharesDepot)
            {
                edges.AddRange(tree == 0 ? [] : [(random.Next(points.Count), points.Count)]);
                points.Add((side * random.NextDouble(), side * random.NextDouble()));
                roots.Add($"{points.Count}");
            }
            List<int> nodes = [sharesDepot ? 0 : points.Count - 1];
            double[] shares = [.. Enumerable.Range(1, size - 1).Select(_ => Math.Pow(random.NextDouble(), skew))];
            foreach (double length in shares.Select(share => share * weight / shares.Sum()))
            {
                int from = random.Next(2) == 0 ? nodes[^1] : nodes[random.Next(nodes.Count)];
                var (sin, cos) = Math.SinCos(Math.Tau * random.NextDouble());
                edges.Add((from, points.Count));
                nodes.Add(points.Count);
                points.Add((points[from].X + length * cos, points[from].Y + length * sin));
            }
        }
        if (!isTree)
            edges.AddRange(Enumerable.Range(0, points.Count).Select(node => (node, random.Next(points.Count))));

        double Length(int a, int b) => double.Hypot(points[a].X - points[b].X, points[a].Y - points[b].Y);
        var instance = isTree || (kind != "guttmann-beck" && random.Next(2) == 0)
            ? Network(edges.Select(edge => (edge.From + 1, edge.To + 1, Length(edge.From, edge.To))))
            : Instance.FromPoints(points);
        var problem = Ask(kind, parts, roots[0], weight, size);
        return (instance, kind == "even-rooted" ? problem with { Depots = roots } : problem, kind == Fewest ? parts : weight);
    }

    public static Instance Network(IEnumerable<(int From, int To, double Length)> edges) =>
        Instance.FromNetwork(["distance"], edges.Select(edge => ($"{edge.From}", $"{edge.To}", new[] { edge.Length })));

    private static Problem Ask(string kind, int parts, string depot, double bound, int sitesEach) => kind switch
    {
        Fewest => new() { Algorithm = "khani-salavatipour", Bounds = RandomInstances.Bound(bound) },
        "even-rooted" => new() { Algorithm = kind, Parts = parts, PerDepot = DepotLimit.Of(1) },
        "nagamochi" or "tree-rooted" => new() { Algorithm = kind, Parts = parts, Depot = depot },
        "guttmann-beck" => new() { Algorithm = kind, Parts = parts, Bounds = Samples.Bounds((Problem.Sites, sitesEach)) },
        _ => new() { Algorithm = kind, Parts = parts },
    };

    /// <summary>A star, a path or any other tree, and some more edges.</summary>
    private static Instance Network(Random random, int size, int extraEdges)
    {
        int shape = random.Next(4), least = random.Next(3) * 2, most = least + random.Next(1, 14);
        int Parent(int node) => shape switch { 0 => 0, 1 => node - 1, _ => random.Next(node) };
        return Network(Enumerable.Range(1, size - 1).Select(node => (From: Parent(node), To: node))
            .Concat(Enumerable.Range(0, extraEdges).Select(_ => (From: random.Next(size), To: random.Next(size))))
            .Select(edge => (edge.From, edge.To, (double)random.Next(least, most + 1))));
    }

    private static Instance Clusters(Random random, int size)
    {
        int spacing = random.Next(3, 20);
        return Instance.FromPoints(
            Enumerable.Range(0, size).Select(_ => (spacing * random.Next(4) + (double)random.Next(3), (double)random.Next(2))));
    }

    private static Instance StarMatrix(Random random, int size)
    {
        int[] arms = [0, .. Enumerable.Range(1, size - 1).Select(_ => random.Next(3) * 5 + random.Next(2))];
        return Samples.Matrices(size, ("distance", (a, b) => arms[a] + arms[b]));
    }
}
