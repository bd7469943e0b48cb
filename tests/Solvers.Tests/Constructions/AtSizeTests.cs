using Coppice.Solvers.Constructions;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Constructions;

/// <summary>The methods that take over on large inputs, held to the plain ones or to a count of their steps.</summary>
public class AtSizeTests
{
    [Fact]
    public void Tours_on_a_network_are_evened_out_in_a_few_cuts()
    {
        var model = Model.Of(RandomInstances.Lattice(40), new Problem { Shape = Shape.Tour, Parts = 10 });
        var closure = MetricClosure.For(model);
        var split = new CountedCuts(new GreedySplit(closure, new GiantTour(closure, model.Sites, 1)));
        var parts = EvenCut.Of(split, closure, split.Cut(new PartLimits(model)), Stop).ConvertAll(closure.Realise);

        Assert.InRange(split.Count, 3, 14);
        Assert.Empty(CoverCheck.Of(model, parts));
        Assert.InRange(parts.Max(model.Main.Of), 0, 1.3 * parts.Average(model.Main.Of));
    }

    [Fact]
    public void A_walk_round_the_forest_is_cut_into_a_cover() => Run(12, random =>
    {
        var problem = new Problem { Shape = (Shape)random.Next(3), Depot = random.Next(2) == 0 ? "7" : null, Bounds = RandomInstances.Bound(200) };
        var model = Model.Of(RandomInstances.Lattice(20, random.Next()), problem);
        var closure = MetricClosure.For(model);
        var parts = new GreedySplit(closure, GiantTour.RoundForest(closure, 1)).Cut(new PartLimits(model)).ConvertAll(closure.Realise);

        Assert.Empty(CoverCheck.Of(model, parts));
        Assert.InRange(parts.Count, 2, 12);
    });

    [Fact]
    public void A_tour_by_cells_has_every_site_once_and_is_nearly_as_short_as_the_greedy_one()
    {
        var model = Model.Of(RandomInstances.Uniform(17_000), new Problem { Shape = Shape.Path, Depot = "7", Parts = 3 });
        var closure = MetricClosure.For(model);
        var tour = CellTour.Of(closure, threads: 2);

        Assert.Equal(model.Sites, tour.Order.Order());
        Assert.InRange(tour.Steps[0].Skip(1).Sum(), 0, 1.07 * new GiantTour(closure, model.Sites, 1).Steps[0].Skip(1).Sum());
    }

    [Fact]
    public void With_too_many_depots_for_a_tree_each_the_links_are_still_shortest_and_the_limits_hold()
    {
        string[] depots = [.. Enumerable.Range(0, 3600).Where(node => node % 60 < 12).Select(node => $"{node}")];
        var problem = new Problem { Shape = Shape.Tour, Depots = depots, PerDepot = DepotLimit.Of(1), Bounds = RandomInstances.Bound(220) };
        var model = Model.Of(RandomInstances.Lattice(60), problem);
        var closure = MetricClosure.For(model);
        double[] nearest = new ShortestDistances(model.Main).From(model.Depots);

        Assert.True(closure.SearchesToClose);
        Assert.All(model.Sites, site => Assert.Equal(nearest[site], closure.Cost(site, closure.NearestDepot(site)), 1e-9));
        var cut = new GreedySplit(closure, new GiantTour(closure, model.Sites, 1)).Cut(new PartLimits(model));
        var parts = DepotAssignment.WithinLimits(closure, cut);
        Assert.Equal(parts.Count, parts.DistinctBy(part => part.Depot).Count());
        Assert.All(parts, part => Assert.Equal(closure.Loads(part)[0], model.Main.Of(closure.Realise(part)), 1e-6));
    }

    [Theory]
    [InlineData(nameof(Metric.Plane))]
    [InlineData(nameof(Metric.Sphere))]
    [InlineData(nameof(Metric.Ceiling))]
    public void The_nearest_of_many_depots_is_the_one_that_trying_each_finds(string metric)
    {
        var points = RandomInstances.Points(new Random(1), 400, Enum.Parse<Metric>(metric));
        var model = Model.Of(points, new Problem { Depots = [.. points.Ids.Take(60)], Minimise = Objective.Total });
        var closure = MetricClosure.For(model);
        double[] distances = ShortestDistances.FromDepots(model, model.Main);
        foreach (int site in model.Sites)
        {
            double least = model.Depots.Min(depot => points.Distance(depot, site));
            Assert.Equal(least, points.Distance(closure.NearestDepot(site), site), 1e-9);
            Assert.Equal(least, distances[site], 1e-9);
        }
    }

    [Fact]
    public void Passes_over_a_matrix_find_what_Dijkstra_does_or_give_up()
    {
        int settled = 0;
        Run(200, random =>
        {
            int size = random.Next(2, 40);
            bool backwards = random.Next(2) == 0;
            int[] sources = [.. new[] { 0, random.Next(size) }.Distinct()];
            double[] cells = [.. Enumerable.Range(0, size * size).Select(_ => random.Next(4) == 0 ? double.PositiveInfinity : random.Next(100))];
            if (DenseBellmanFord.Search(cells, sources, backwards) is not { } distances)
                return;
            settled++;
            Assert.Equal(DenseDijkstra.From(sources, size, (a, b) => cells[backwards ? b * size + a : a * size + b]).Lengths, distances);
        });
        Assert.InRange(settled, 150, 200);
    }

    [Fact]
    public void Regions_are_compact_where_few_nodes_are_sites()
    {
        string[] stops = [.. Enumerable.Range(0, 40).Select(stop => $"{5 * (stop * 7 % 40)}")];
        var line = Instance.FromNetwork(["distance"], Enumerable.Range(0, 200).Select(node => ($"{node}", $"{node + 1}", (double[])[1])));
        var model = Model.Of(line, new Problem { Visit = stops, Bounds = RandomInstances.Bound(1) });
        var parts = line.NodeIds.PositionsOf(stops).Select(site => Part.Through([site])).ToList();
        var halves = new Decomposition(model, parts, SplitMix64.From(1)).Divide(2).ConvertAll(half => half.Select(part => parts[part].Sites[0]));

        Assert.True(halves[0].Max() < halves[1].Min() || halves[1].Max() < halves[0].Min());
    }

    private sealed class CountedCuts(IConstruction construction) : IConstruction
    {
        public int Count { get; private set; }

        public List<Part> Cut(PartLimits limits)
        {
            Count++;
            return construction.Cut(limits);
        }
    }
}
