using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Graphs.Matching;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Edges;

public class PostmanTests
{
    private const double Forbidden = 1e5;

    private static readonly Problem OneWalk = new() { CoverEdges = true, Parts = 1 };

    [Fact]
    public void The_sparse_matching_costs_what_the_dense_one_does() => Run(1500, random =>
    {
        int size = 2 * random.Next(1, 25), most = random.Next(2) == 0 ? 4 : 1000;
        Edge[] edges = [.. Enumerable.Range(0, random.Next(size, 4 * size))
            .Select(_ => new Edge(random.Next(size), random.Next(size))).Where(edge => edge.From < edge.To).Distinct()];
        long[] costs = Array.ConvertAll(edges, _ => 2L * random.Next(most));
        var table = edges.Zip(costs).ToDictionary(each => each.First, each => (double)each.Second);
        double Cost(int a, int b) => table.GetValueOrDefault(new Edge(Math.Min(a, b), Math.Max(a, b)), Forbidden);
        double Sum(int[] mates) => mates.Select((mate, vertex) => mates[mate] == vertex ? Cost(vertex, mate) : double.NaN).Sum() / 2;

        double least = Sum(PerfectMatching.Of(size, Cost, Stop));
        int[]? found = SparseMatching.Of(size, edges, costs, new WorkLimit(10, Stop));
        Assert.Equal(least < Forbidden ? least : null, found is null ? (double?)null : Sum(found));
    });

    [Theory]
    [InlineData(Shape.Tour, "auto")]
    [InlineData(Shape.Path, "exact")]
    public void An_undirected_walk_is_as_short_as_a_dense_matching_of_the_odd_junctions_says(Shape shape, string algorithm) => Run(60, random =>
    {
        int size = random.Next(20, 70);
        var network = (NetworkInstance)StreetProblems.Connected(random, size, size + random.Next(2 * size));
        var streets = Streets.Of(network);
        double[][] distances = StreetProblems.Distances(network, directed: false);
        int[] odd = [.. streets.All.Select(streets.Ends).SelectMany(ends => (int[])[ends.From, ends.To])
            .CountBy(end => end).Where(end => end.Value % 2 == 1).Select(end => end.Key)];

        // A path has two more vertices, which match any at no cost.
        double Cost(int a, int b) => Math.Max(a, b) < odd.Length ? distances[odd[a]][odd[b]] : 0;
        int[] mates = PerfectMatching.Of(odd.Length + (shape == Shape.Path ? 2 : 0), Cost, Stop);
        var result = Solve(network, OneWalk with { Shape = shape, Algorithm = algorithm });

        Assert.Equal(Status.Optimal, result.Status);
        double passed = mates.Select((mate, vertex) => Cost(vertex, mate)).Sum() / 2;
        Assert.Equal(streets.All.Sum(street => streets.Length(0, street)) + passed, result.TotalWeight, 1e-7);
    });

    [Theory]
    [InlineData(Shape.Tour, "exact")]
    [InlineData(Shape.Path, "auto")]
    public void A_directed_walk_is_as_short_as_an_assignment_of_the_imbalances_says(Shape shape, string algorithm) => Run(60, random =>
    {
        int size = random.Next(20, 70);
        var network = (NetworkInstance)StreetProblems.Connected(random, size, size + random.Next(2 * size));
        if (Streets.Of(network).Count < network.Arcs.Count)
            return;
        double[][] distances = StreetProblems.Distances(network, directed: true);

        // Each street is followed by one that starts where some shortest path from its end leads; a path may end after one.
        int[] free = shape == Shape.Path ? [-1] : [], ends = [.. network.Arcs.To, .. free], starts = [.. network.Arcs.From, .. free];
        double passed = Assignment.LeastCost([.. ends.Select(a => Array.ConvertAll(starts, b => (a | b) < 0 ? 0 : distances[a][b]))], Stop);
        var result = Solve(network, OneWalk with { Shape = shape, Algorithm = algorithm, Directed = true });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(network.Arcs.Weights[0].Sum() + passed, result.TotalWeight, 1e-7);
    });

    [Fact]
    public void A_walk_that_had_no_time_serves_every_street_and_proves_nothing() => Run(40, random =>
    {
        var model = Model.Of(
            StreetProblems.Connected(random, 40, 90, twoWayShare: 0.5), OneWalk with { Shape = Shape.Tour, Directed = random.Next(2) == 0 });
        var walk = PostmanWalk.Of(model, WeightedSum.Of(model), new WorkLimit(1, new CancellationToken(canceled: true)));

        Assert.Equal(0, walk.LeastPassed);
        Assert.Empty(CoverCheck.Of(model, [MetricClosure.For(model).Realise(new Part(walk.Order, []))]));
    });

    [Fact]
    public void A_shortest_tour_that_is_over_the_bound_proves_that_there_is_no_cover()
    {
        var star = StreetProblems.Network(Enumerable.Range(1, 40).Select(leaf => ("hub", $"{leaf}", (double[])[leaf])));
        var result = Solve(star, OneWalk with { Shape = Shape.Tour, Bounds = RandomInstances.Bound(1639) });

        Assert.Equal(Status.Infeasible, result.Status);
        Assert.Contains("at least 1640", result.Reason, StringComparison.Ordinal);
    }
}
