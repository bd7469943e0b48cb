using Coppice.Formats.Reading;

namespace Coppice.Formats.Tests.Tsplib;

public class VrplibTests
{
    private const string Nodes = "DIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\n4 4 0\n";
    private const string Demands = "DEMAND_SECTION\n1 0\n2 5\n3 5\n4 0\n", Depot = "DEPOT_SECTION\t\n\t1\t\n\t-1\nEOF";

    [Theory]
    [InlineData("CAPACITY : \t9\t\n", Depot, "tours from depot 1, least total, CAPACITY 9")]
    [InlineData("VEHICLES: 3\nDISTANCE : 20.50\nSERVICE_TIME : 2.0\n", "DEPOT_SECTION\n1\n4\nEOF",
        "tours from depots 1 and 4, least total, DISTANCE 20.5, SERVICE_TIME 2, VEHICLES 3")]
    [InlineData("DISTANCE : 0.00000\n", "DEPOT_SECTION 1 4 -1", "tours from depots 1 and 4, least total")]
    [InlineData("", "SERVICE_TIME_SECTION\n1 0\n2 1\n3 2\n4 3\n" + Depot, "tours from depot 1, least total, SERVICE_TIME by site")]
    public void Inspect_says_what_the_file_states(string header, string sections, string states)
    {
        var instance = Read(header + Nodes + Demands + sections);
        Assert.Contains(("States", states), InstanceFacts.Of(instance));
        Assert.Empty(instance.Warnings);
    }

    [Theory]
    [InlineData("", "TIME_WINDOW_SECTION\n1 0 9\n" + Depot, "TIME_WINDOW_SECTION is not applied: routes may miss the time windows.")]
    [InlineData("", "VEHICLES_DEPOT_SECTION\n1 1\n" + Depot, "VEHICLES_DEPOT_SECTION is not applied.")]
    [InlineData("VEHICLES_MAX_DURATION: 450\n", Depot, "VEHICLES_MAX_DURATION, on line 1, is not applied.")]
    [InlineData("CAPACITY: 9\n", Depot, "CAPACITY, on line 1, is not applied.")]
    [InlineData("VEHICLES: many\n", Depot, "VEHICLES, on line 1, is not applied.")]
    [InlineData("TYPE: OVRP\n", Depot, "TYPE OVRP has routes that do not return")]
    [InlineData("CAPACITY: 9\n", Demands, "No DEPOT_SECTION names a depot")]
    [InlineData("", "DEPOT_SECTION\n30 40\n-1", "DEPOT_SECTION is not applied")]
    [InlineData("", Demands + "DEPOT_SECTION\n2 3\n-1", "DEPOT_SECTION is not applied")]
    public void What_is_not_applied_is_named_by_its_keyword(string header, string sections, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Read(header + Nodes + sections).Warnings), StringComparison.Ordinal);

    [Fact]
    public void Service_counts_towards_the_limit_and_not_the_total()
    {
        var instance = Read($"DISTANCE: 20\n{Nodes}SERVICE_TIME_SECTION\n1 0\n2 1\n3 1\n4 5\n{Depot}");
        var result = Solve(instance, new Problem { Algorithm = "exact" });
        Assert.Equal((Shape.Tour, 2, 18.0), (result.Shape, result.Count, result.TotalWeight));
        Assert.Matches(@" 18 of 20  ", Write(result, instance, "txt"));
    }

    [Fact]
    public void An_asymmetric_type_keeps_a_triangle_of_zeros()
    {
        var instance = Read(
            "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 5 5\n0 0 5\n0 0 0");
        Assert.Equal(5, Solve(instance, new Problem { Shape = Shape.Tour, Parts = 1, Directed = true, Algorithm = "exact" }).TotalWeight);
    }
}
