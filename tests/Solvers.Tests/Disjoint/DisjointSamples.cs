using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Edges;
using Coppice.Solvers.Tests.Properties;

namespace Coppice.Solvers.Tests.Disjoint;

/// <summary>Seeded problems of cables and districts, with any combination of the other options.</summary>
internal static class DisjointSamples
{
    public const string Layouts = "cables", Sites = "sites", Streets = "streets";

    /// <param name="size">The number of nodes, or of streets.</param>
    public static Model Of(string kind, Random random, int size)
    {
        var (instance, problem) = kind == Streets ? StreetProblems.Question(random, size) : SmallProblems.Question(random, size);
        problem = problem with { Shape = Shape.District, Directed = false };
        if (kind != Layouts)
            return Model.Of(instance, problem);

        // On a coarse grid many points are in line, and some in one place.
        int side = random.Next(2) == 0 ? 2 + size / 3 : 1000;
        double[] Axis() => [.. instance.Ids.Select(_ => random.Next(side) * 400 / side / 10.0)];
        var points = new PointInstance(instance.NodeIds, Metric.Plane, Axis(), Axis()) { SiteColumns = instance.SiteColumns };
        static bool IsOfPoints(string weight) => weight is "distance" or "duration" or Problem.Sites;
        var bounds = problem.Bounds.Where(bound => IsOfPoints(bound.Key)).DefaultIfEmpty(new(Problem.Sites, random.Next(1, 5))).ToDictionary();
        return Model.Of(points, problem with
        {
            Shape = Shape.Tree,
            NoCrossing = true,
            Bounds = bounds,
            Service = problem.Service.Where(service => IsOfPoints(service.Key)).ToDictionary(),
        });
    }

    /// <summary>Rows of sites 7 apart, the rows 5 apart, and after them the depots S0, S1 and so on.</summary>
    public static Instance Farm(int columns, int rows, params (double X, double Y)[] depots)
    {
        var sites = (from x in Enumerable.Range(0, columns) from y in Enumerable.Range(0, rows) select (X: 7.0 * x, Y: 5.0 * y))
            .Except(depots).ToList();
        return Instance.FromPoints([.. sites, .. depots], [.. sites.Select((_, site) => $"T{site}"), .. depots.Select((_, depot) => $"S{depot}")]);
    }

    /// <summary>A square grid of streets with lengths from 1 to 9, with no coordinates. Junction "2 3" is in column 2 and row 3.</summary>
    public static List<(string From, string To, double[] Weights)> Grid(int side, Random random) =>
    [..
        from x in Enumerable.Range(0, side)
        from y in Enumerable.Range(0, side)
        from end in ((int X, int Y)[])[(x + 1, y), (x, y + 1)]
        where Math.Max(end.X, end.Y) < side
        select ($"{x} {y}", $"{end.X} {end.Y}", (double[])[random.Next(1, 10)]),
    ];

    public static SavedCover Saved(Instance instance, Result result) => new([.. result.Parts.Select(part => new SavedPart(
        [.. part.Sites.Select(site => EdgeSites.AsSolved(instance, result).Ids[site])],
        [.. part.Edges.Select(edge => (instance.Ids[edge.From], instance.Ids[edge.To]))])
    {
        Depot = part.Depot is { } depot ? instance.Ids[depot] : null,
        EdgeIds = part.EdgeIds.Count > 0 ? part.EdgeIds : null,
    })]);
}
