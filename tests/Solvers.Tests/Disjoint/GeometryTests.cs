using Coppice.Solvers.Geometry;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Disjoint;

public class GeometryTests
{
    [Theory]
    [InlineData(0.1, 0.3, 0.2, 0.6, 0.3, 0.9, 0)]
    [InlineData(471790.008, 5991544.214, 471790.108, 5991544.914, 471790.308, 5991546.314, 0)]
    [InlineData(471790.008, 5991544.214, 471790.108, 5991544.914, 471790.308, 5991546.314000001, 1)]
    [InlineData(1e-30, 3e-30, 2e-30, 6e-30, 3e-30, 8.99999999999999e-30, -1)]
    [InlineData(-1e40, -7e40, 0, 0, 3e40, 2.1e41, 0)]
    public void Points_are_in_line_if_they_are_as_written_in_decimals(double ax, double ay, double bx, double by, double cx, double cy, int turn) =>
        Assert.Equal(turn, new Lattice([ax, bx, cx], [ay, by, cy]).Turn(0, 1, 2));

    [Fact]
    public void A_line_on_the_globe_goes_the_short_way_across_the_date_line()
    {
        var lattice = new Lattice([179.9, -179.9, -179.7], [10, 10.1, 10.2], isGeographic: true);

        Assert.True(lattice.IsInside(1, 0, 2));
    }

    [Fact]
    public void A_triangulation_is_planar_and_has_every_edge_and_no_point_in_any_circle() => Run(150, random =>
    {
        var (x, y, lattice) = Points(random);
        var all = Enumerable.Range(0, x.Length).DistinctBy(point => (x[point], y[point])).ToArray();
        var edges = new Delaunay(lattice, Enumerable.Range(0, x.Length)).Edges().ToList();
        bool IsFree(Edge edge) => !all.Any(point => IsInside(x, y, point, edge)) && !edges.Exists(other => Cross(x, y, edge, other.Edge));

        HashSet<Edge> taken = [.. edges.Select(each => each.Edge), .. edges.Select(each => each.Edge.Reversed)];
        Assert.All(from a in all from b in all where a < b select new Edge(a, b), edge => Assert.Equal(IsFree(edge), taken.Contains(edge)));
        Assert.All(edges.Where(each => each.Left != Delaunay.None), each =>
            Assert.DoesNotContain(all, point => InCircle(x, y, point, each.Edge.From, each.Edge.To, each.Left)));
    });

    [Fact]
    public void The_grid_finds_an_obstacle_exactly_where_testing_every_edge_and_point_does() => Run(200, random =>
    {
        var (x, y, lattice) = Points(random);
        var grid = new SegmentGrid(lattice);
        var all = Enumerable.Range(0, x.Length).DistinctBy(point => (x[point], y[point])).ToArray();
        List<Edge> laid = [];
        for (int step = 0; step < 100; step++)
        {
            var edge = new Edge(all[random.Next(all.Length)], all[random.Next(all.Length)]);
            bool isBlocked = all.Any(point => IsInside(x, y, point, edge)) || laid.Exists(other => Cross(x, y, edge, other))
                || (edge.From != edge.To && (laid.Contains(edge) || laid.Contains(edge.Reversed)));
            Assert.Equal(isBlocked, grid.Obstacle(edge) is not null);
            if (!isBlocked)
            {
                laid.Add(edge);
                grid.Add(edge);
            }
            else if (laid.Count > 0 && random.Next(4) == 0)
            {
                grid.Remove(laid[0].Reversed);
                laid.RemoveAt(0);
            }
        }
    });

    /// <summary>Whole coordinates, often in line, on a circle or in one place; the lattice has them in tenths, or far apart.</summary>
    private static (long[] X, long[] Y, Lattice Lattice) Points(Random random)
    {
        int count = random.Next(1, 30), side = (int)Math.Pow(4, random.Next(1, 5));
        long[] Axis(int most) => [.. Enumerable.Range(0, count).Select(_ => (long)random.Next(most))];
        long[] x = Axis(side), y = Axis(random.Next(8) == 0 ? 1 : side);
        if (random.Next(4) == 0)
            x[0] = 300_000_001;
        return (x, y, new Lattice(Array.ConvertAll(x, value => value / 10.0), Array.ConvertAll(y, value => value / 10.0)));
    }

    private static int Turn(long[] x, long[] y, Edge edge, int point) =>
        Math.Sign((x[edge.To] - x[edge.From]) * (y[point] - y[edge.From]) - (y[edge.To] - y[edge.From]) * (x[point] - x[edge.From]));

    private static bool IsInside(long[] x, long[] y, int point, Edge edge) => Turn(x, y, edge, point) == 0
        && (x[edge.From] - x[point]) * (x[edge.To] - x[point]) + (y[edge.From] - y[point]) * (y[edge.To] - y[point]) < 0;

    private static bool Cross(long[] x, long[] y, Edge a, Edge b) =>
        Turn(x, y, a, b.From) * Turn(x, y, a, b.To) < 0 && Turn(x, y, b, a.From) * Turn(x, y, b, a.To) < 0;

    private static bool InCircle(long[] x, long[] y, int point, params int[] corners)
    {
        Int128[] dx = [.. corners.Select(corner => (Int128)(x[corner] - x[point]))],
            dy = [.. corners.Select(corner => (Int128)(y[corner] - y[point]))];
        Int128 Term(int a, int b, int c) => (dx[a] * dx[a] + dy[a] * dy[a]) * (dx[b] * dy[c] - dx[c] * dy[b]);
        return Term(0, 1, 2) + Term(1, 2, 0) + Term(2, 0, 1) > 0;
    }
}
