using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Search;

/// <summary>That the search goes on to short routes, on inputs whose best cover is known by construction.</summary>
public class TotalTests
{
    private const int Iterations = 15_000;

    /// <summary>
    /// Towns 1,000 apart, each a little short of filling its parts, so that no part need cross between them. The search starts from a
    /// cover with as few parts in which many do.
    /// </summary>
    [Theory]
    [InlineData(Shape.Tour)]
    [InlineData(Shape.Path)]
    [InlineData(Shape.Tree)]
    public void No_part_is_left_crossing_between_towns_where_none_need(Shape shape)
    {
        var random = new Random(1);
        var towns = Instance.FromPoints(
            from town in Enumerable.Range(0, 4)
            from site in Enumerable.Range(0, 78)
            select (1000.0 * town + 10 * random.NextDouble(), 10 * random.NextDouble()));
        string[][] mixed = [.. towns.Ids.Skip(9).Concat(towns.Ids.Take(9)).Chunk(20)];
        var start = new SavedCover([.. mixed.Select(sites => new SavedPart(sites, [.. sites.Zip(sites.Skip(1))]))]);
        var problem = new Problem { Shape = shape, Bounds = Samples.Bounds(("sites", 20)), Iterations = Iterations };
        var model = Model.Of(towns, problem with { Start = start });
        var parts = WarmStart.Adapt(model, start, TestContext.Current.CancellationToken);
        Assert.InRange(parts.Count(part => model.Main.Of(part) > 900), 3, 16);

        var searched = new Branch(0, 100 * Iterations, [[.. Enumerable.Range(0, parts.Count)]])
            .Search(model, new SearchState(parts, 16, null, 0), Stop);

        Assert.Equal(16, searched.Parts.Count);
        Assert.InRange(searched.Parts.Max(model.Main.Of), 0, 100);
        Assert.InRange(Solve(towns, problem with { Iterations = 0 }).MaxWeight, 0, 100);
    }

    /// <summary>Ten spokes of six sites, each just a van's load: the best tour goes out along one and straight back.</summary>
    [Theory]
    [InlineData(Objective.Count)]
    [InlineData(Objective.Total)]
    public void Each_van_takes_one_spoke(Objective objective)
    {
        var wheel = Instance.FromPoints((
            from spoke in Enumerable.Range(0, 10)
            from step in Enumerable.Range(5, 6)
            select (step * Math.Cos(spoke * Math.Tau / 10), step * Math.Sin(spoke * Math.Tau / 10))).Prepend((0, 0)));
        var vans = new Problem { Shape = Shape.Tour, Depot = "1", Capacities = Samples.Bounds(("demand", 21)) };
        var result = Solve(
            wheel.WithColumn("demand", wheel.Ids.Select((_, node) => 1.0 + node % 6)),
            vans with { Minimise = objective, Iterations = Iterations });

        Assert.Equal(200, result.TotalWeight, 1e-6);
        Assert.InRange(result.LowerBound, objective == Objective.Count ? 10 : 150, result.Achieved);
    }

    [Fact]
    public void A_planted_directed_tour_is_found_and_proved()
    {
        const int size = 60;
        var random = new Random(1);
        int[] order = [.. Enumerable.Range(0, size).OrderBy(_ => random.Next())];
        double[,] matrix = new double[size, size];
        for (int cell = 0; cell < matrix.Length; cell++)
            matrix[cell / size, cell % size] = random.Next(10, 100);

        // Every arc into a node costs its toll more, which misleads a greedy start and changes no tour's rank.
        int[] tolls = [.. order.Select(_ => random.Next(200))];
        for (int at = 0; at < size; at++)
            matrix[order[at], order[(at + 1) % size]] = 5;
        for (int cell = 0; cell < matrix.Length; cell++)
            matrix[cell / size, cell % size] += tolls[cell % size] / 20;
        var instance = Instance.FromMatrices(new Dictionary<string, double[,]> { ["distance"] = matrix });

        var result = Solve(instance, new Problem { Shape = Shape.Tour, Parts = 1, Directed = true, Iterations = 4 * Iterations });

        Assert.Equal((Status.Optimal, 5 * size + tolls.Sum(toll => toll / 20)), (result.Status, (int)result.TotalWeight));
    }

    /// <summary>Every other node charges 100 for leaving it, which a bound that takes the lighter direction never pays.</summary>
    [Fact]
    public void The_bound_on_a_directed_tour_pays_for_the_way_that_its_arcs_go()
    {
        const int size = 60;
        double[,] matrix = new double[size, size];
        for (int cell = 0; cell < matrix.Length; cell++)
            matrix[cell / size, cell % size] = 1 + cell / size % 2 * 100;
        var instance = Instance.FromMatrices(new Dictionary<string, double[,]> { ["distance"] = matrix });

        var result = Solve(instance, new Problem { Shape = Shape.Tour, Parts = 1, Directed = true, Iterations = 4 * Iterations });

        Assert.Equal((Status.Optimal, 51.0 * size), (result.Status, result.TotalWeight));
    }

    /// <summary>One far site fixes the heaviest tour, which leaves the others free to wander unless the total is lowered too.</summary>
    [Fact]
    public void With_the_heaviest_part_proved_the_other_parts_are_short_too()
    {
        var field = RandomInstances.Uniform(150, side: 100);
        var withFar = Instance.FromPoints(field.X.Zip(field.Y).Append((5000, 0)));
        var problem = new Problem { Shape = Shape.Tour, Depot = "1", Iterations = Iterations };

        var result = Solve(withFar, problem with { Parts = 4 });

        Assert.Equal(Status.Optimal, result.Status);
        AtMost(result.TotalWeight - result.MaxWeight, 1.02 * Solve(field, problem with { Parts = 1 }).TotalWeight, "the other parts");
    }

    [Fact]
    public void A_small_job_whose_count_is_proved_stops_long_before_its_budget()
    {
        var result = Solve(
            RandomInstances.Uniform(50), new Problem { Shape = Shape.Tour, Bounds = Samples.Bounds(("sites", 10)), Iterations = 100_000_000 });

        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(result.Iterations, 1_000, 50_000);
    }

    [Fact]
    public void Regions_keep_to_the_limits_of_the_depots_that_they_share()
    {
        var field = RandomInstances.Uniform(6000);
        var problem = new Problem
        {
            Shape = Shape.Tour,
            Depots = ["1", "2", "3", "4"],
            PerDepot = DepotLimit.Of(80),
            Bounds = Samples.Bounds(("sites", 20)),
            Minimise = Objective.Total,
        };

        var searched = Solve(field, problem with { Iterations = 30_000 });

        Assert.All(searched.Parts.CountBy(part => part.DepotNode), depot => Assert.InRange(depot.Value, 1, 80));
        AtMost(searched.TotalWeight, 0.995 * Solve(field, problem with { Iterations = 0 }).TotalWeight, "the searched total");
    }
}
