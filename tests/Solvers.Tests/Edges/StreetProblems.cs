using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Tests.Edges;

/// <summary>Random networks with loops, parallel streets, one-way and two-way streets, and problems that cover their edges.</summary>
internal static class StreetProblems
{
    private static readonly string[] Columns = ["distance", "toll", "demand", "wanted"];

    /// <summary>A row is from, to, and as many of distance, toll, demand and wanted as all rows have.</summary>
    public static Instance Network(params IEnumerable<(string From, string To, double[] Weights)> rows) =>
        Instance.FromNetwork(Columns[..rows.First().Weights.Length], rows);

    /// <summary>"ab2 bb4" is a row from a to b of length 2, and a loop of length 4.</summary>
    public static Instance Network(string rows) =>
        Network(rows.Split(' ').Select(row => (row[..1], row[1..2], (double[])[double.Parse(row[2..], null)])));

    /// <summary>Strongly connected, by a ring that the other streets cross.</summary>
    /// <param name="twoWayShare">The share of the streets that are listed both ways.</param>
    public static Instance Connected(Random random, int junctions, int streets, double twoWayShare = 0) =>
        Network(Rows(random, streets, twoWayShare, street => street < junctions
            ? (street, (street + 1) % junctions)
            : (random.Next(junctions), random.Next(junctions))));

    /// <summary>With any combination of the options.</summary>
    public static Model Any(Random random, int streets)
    {
        var (instance, problem) = Question(random, streets);
        return Model.Of(instance, problem);
    }

    /// <summary>The same, before it is made a model.</summary>
    public static (Instance, Problem) Question(Random random, int streets)
    {
        int junctions = random.Next(1 + streets / 3, streets + 1);
        var instance = random.Next(4) > 0
            ? Connected(random, junctions, streets, random.Next(3) / 2.0)
            : Network(Rows(random, streets, 0.5, _ => (random.Next(junctions), random.Next(junctions))));
        bool Sometimes(int oneIn) => random.Next(oneIn) == 0;
        string[] depots = [.. instance.Ids.OrderBy(_ => random.Next()).Take(random.Next(3))];
        Dictionary<string, Quantity> bounds = [];
        foreach (var (name, most) in ((string, int)[])[("distance", 60), ("toll", 60), (Problem.Sites, 4)])
        {
            if (Sometimes(name == "distance" ? 2 : 4))
                bounds[name] = random.Next(most / 4, most + 1);
        }
        var problem = new Problem
        {
            CoverEdges = true,
            Shape = Sometimes(2) ? Shape.Tour : Shape.Path,
            Directed = Sometimes(2),
            Required = Sometimes(2) ? "wanted" : null,
            Depots = depots,
            PerDepot = depots.Length > 0 && Sometimes(4) ? DepotLimit.Of(random.Next(1, 3)) : null,
            Bounds = bounds,
            Any = bounds.Count > 1 && Sometimes(3),
            Capacities = Sometimes(3) ? new Dictionary<string, Quantity> { ["demand"] = random.Next(4, 12) } : [],
            Service = Sometimes(3) ? new Dictionary<string, Service> { ["distance"] = Service.FromColumn("demand") } : [],
            Fleet = Sometimes(6) ? [new FleetEntry(random.Next(30, 70)), new FleetEntry(random.Next(10, 30), 2)] : [],
            Parts = bounds.Count == 0 || Sometimes(3) ? random.Next(1, 4) : null,
            SkipUnreachable = Sometimes(4),
        };
        var objective = (Objective)random.Next(3);
        return (instance, problem with { Minimise = objective == Objective.Heaviest && problem.Parts is null ? null : objective });
    }

    /// <summary>Shortest paths between all junctions, by Floyd and Warshall's method on the rows as they are written.</summary>
    public static double[][] Distances(NetworkInstance network, bool directed)
    {
        var all = Enumerable.Range(0, network.NodeCount);
        double[][] table = [.. all.Select(a => all.Select(b => a == b ? 0 : double.PositiveInfinity).ToArray())];
        foreach (var (from, to, length) in network.Arcs.From.Zip(network.Arcs.To, network.Arcs.Weights[0]))
        {
            table[from][to] = Math.Min(table[from][to], length);
            table[to][from] = Math.Min(table[to][from], directed ? double.PositiveInfinity : length);
        }
        foreach (int via in all)
        {
            foreach (double[] row in table)
            {
                for (int to = 0; to < row.Length; to++)
                    row[to] = Math.Min(row[to], row[via] + table[via][to]);
            }
        }
        return table;
    }

    private static List<(string, string, double[])> Rows(Random random, int streets, double twoWayShare, Func<int, (int, int)> ends)
    {
        List<(string, string, double[])> rows = [];
        double step = random.Next(2) == 0 ? 1 : 0.37;
        for (int street = 0; street < streets; street++)
        {
            var (from, to) = ends(street);
            double[] weights = [step * random.Next((int)(10 / step)), random.Next(10), random.Next(5), street == 0 ? 1 : random.Next(2)];
            rows.Add(($"{from}", $"{to}", weights));
            if (from != to && random.NextDouble() < twoWayShare)
                rows.Add(($"{to}", $"{from}", weights));
        }
        return rows;
    }
}
