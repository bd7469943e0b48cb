namespace Coppice.Formats.Tests.Wind;

public class WindIOReaderTests
{
    private const string Layout = "layouts:\n  initial_layout:\n    coordinates: {x: [0, 300.], y: [0, 4e2]}\n";

    [Theory]
    [InlineData(Layout + "turbines: !include big.yaml\nelectrical_substations:\n  coordinates: {x: [9], y: [8]}", "T1 0 0, T2 300 400, S1 9 8")]
    [InlineData("""
        name: Shoal
        layouts:
          - coordinates:
              x: [0, 300]
              y: [0, 400]
              crs: +proj=merc +units=m
            turbine_identifiers: [A1, A2]
        electrical_substations:
          - electrical_substation:
              coordinates: {x: [9], y: [8]}
          - electrical_substation:
              coordinates: {x: 7, y: 6}
        """, "A1 0 0, A2 300 400, S1 9 8, S2 7 6")]
    [InlineData("site: {a: [1, 2]}\nwind_farm:\n  layouts:\n    coordinates: {x: [5.5], y: [52.5]}", "T1 5.5 52.5")]
    [InlineData("- layouts: [{coordinates: {x: [1], y: [2]}}]\n- layouts: [{coordinates: {x: [3], y: [4]}}]", "T1 1 2, T2 3 4")]
    public void Turbines_and_substations_are_sites_in_metres(string yaml, string places)
    {
        var farm = Read(yaml);
        Assert.Equal(places, Places(farm));
        Assert.Equal(Unit.Metres, farm.WeightColumns[0].Unit);
    }

    [Fact]
    public void Substations_are_the_depots_unless_the_problem_names_others()
    {
        var farm = Read(Layout + "electrical_substations:\n  coordinates: {x: [0, 300], y: [-10, 410]}");
        var cables = Solve(farm, Bounded(50, algorithm: "exact"));
        Assert.Equal([("T1", "S1"), ("T2", "S2")], cables.Parts.Select(part => (farm.Ids[part.Sites[0]], farm.Ids[part.Depot!.Value])).Order());
        Assert.Equal(["T1"], Solve(farm, Bounded(900, algorithm: "exact") with { Depot = "T1" }).Depots);
    }

    [Fact]
    public void Of_several_layouts_the_first_is_read_unless_another_is_asked_for()
    {
        const string Two = Layout + "  better:\n    coordinates: {x: [1], y: [2]}";
        Assert.Equal(["The first of the layouts 'initial_layout' and 'better' is read; --layer picks another."], Read(Two).Warnings);
        Assert.Equal("T1 1 2", Places(Read(Two, "layer=better")));
    }

    [Theory]
    [InlineData("name: x\nwind_farm: !include ../farm.yaml", "f, line 2: Coppice does not follow '!include ../farm.yaml'")]
    [InlineData("a: &a [1]\nlayouts:\n  coordinates: {x: *a, y: *a}", "f, line 3: Coppice does not follow '*a'")]
    [InlineData("layouts:\n  coordinates: {x: [1, 2], y: [1]}", "f, line 2: The coordinates have 2 values of x, but 1 of y.")]
    [InlineData("layouts:\n  coordinates: {x: [one], y: [1]}", "f, line 2: Position 1 needs")]
    [InlineData("layouts:\n  coordinates: {x: [1, y: [1]}", "f, line 2: The YAML is broken")]
    public void A_broken_farm_is_refused_with_its_line_and_cause(string yaml, string message) =>
        Assert.StartsWith(message, Refusal(yaml), StringComparison.Ordinal);
}
