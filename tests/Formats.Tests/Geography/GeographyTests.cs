using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers.Problems;

namespace Coppice.Formats.Tests.Geography;

public class GeographyTests
{
    private const string Madrid = "X,Y,name\n-3.70379,40.41678,Alder\n-3.36351,40.48198,Birch\n";

    [Theory]
    [InlineData(48.14, 11.58, "in Germany")]
    [InlineData(9.5, 48.5, "in Somalia")]
    [InlineData(1.35, 103.82, "in Singapore")]
    [InlineData(-29.5, 28.2, "in Lesotho")]
    [InlineData(40.7, -74.01, "in United States of America")]
    [InlineData(67, -177, "in Russia")]
    [InlineData(40.4, 356.3, "in Spain")]
    [InlineData(55.5, 7.6, "at sea off Denmark")]
    [InlineData(-30, -20, "at sea")]
    [InlineData(-75, 40, "in Antarctica")]
    public void Inspecting_names_the_country(double latitude, double longitude, string where) =>
        Assert.Contains(("Where", where), InstanceFacts.Of(Instance.FromCoordinates([(latitude, longitude)])));

    [Fact]
    public void Sites_at_sea_that_a_swap_would_put_on_land_get_a_warning()
    {
        Assert.Equal(
            ["The sites are at sea; with latitude and longitude swapped they would be in Netherlands. Check their order."],
            Read("lat,lon\n5.1,52.1\n5.2,52.1").Warnings);
        Assert.Contains("in Antarctica; with", Assert.Single(Read("lat,lon\n-77,40").Warnings), StringComparison.Ordinal);
        Assert.Empty(Read("lat,lon\n52.1,5.1\n52.1,5.2").Warnings);
        Assert.Empty(Read("lat,lon\n55.2,7.3\n55.3,7.3").Warnings);
    }

    [Fact]
    public void Failed_geocodes_are_named_unless_the_rest_are_near_them()
    {
        Assert.EndsWith("leaves them: 'b' and 'd'.", Assert.Single(Read("id,lat,lon\na,36.1,-95.9\nb,0,0\nc,36.2,-95.9\nd,0.0,0").Warnings),
            StringComparison.Ordinal);
        Assert.Empty(Read("id,lat,lon\na,0,0\nb,0.1,0.2").Warnings);
    }

    [Theory]
    [InlineData(Madrid, true)]
    [InlineData("x,y\n7.31,55.17\n7.32,55.18\n0,0", true)]
    [InlineData("x,y\n40,50\n45,68", false)]
    [InlineData("x,y\n0.25,0.5\n0.9,0.1", false)]
    [InlineData("x,y\n476000.5,5472000.5", false)]
    public void X_and_y_that_look_like_degrees_get_a_warning(string csv, bool warned) =>
        Assert.Equal(warned ? [Degrees.InDoubt] : [], Read(csv).Warnings);

    [Fact]
    public void Latitudes_under_x_are_pointed_out() =>
        Assert.StartsWith("x looks like latitude", Assert.Single(Read("x,y\n36.15,-95.99").Warnings), StringComparison.Ordinal);

    [Fact]
    public void A_bound_in_km_settles_the_doubt_for_the_solver_and_the_writers()
    {
        var doubtful = Read(Madrid);
        var problem = new Problem { Bounds = new Dictionary<string, Quantity> { [""] = new(40, Unit.Kilometres) }, Algorithm = "path-min-k" };
        var result = Solve(doubtful, problem);
        Assert.Equal(29.69, result.MaxWeight, tolerance: 0.01);
        Assert.StartsWith("x and y are read as longitude and latitude", Assert.Single(result.Warnings), StringComparison.Ordinal);
        Assert.Empty(Verifier.Check(doubtful, problem, result));
        Assert.Contains("[-3.70379,40.41678]", Write(result, doubtful, "geojson"), StringComparison.Ordinal);
        Assert.Equal(0.346, Solve(doubtful, Bounded(40)).MaxWeight, tolerance: 0.001);
        Assert.Throws<InputException>(() => Solve(Read(Madrid, "coordinates=plane"), problem));
    }

    [Fact]
    public void The_option_says_what_x_and_y_are()
    {
        Assert.Equal(Meaning(Read(Madrid.Replace("X,Y", "lon,lat", StringComparison.Ordinal))), Meaning(Read(Madrid, "coordinates=degrees")));
        Assert.Empty(Read(Madrid, "coordinates=plane").Warnings);
        // The Ordnance Survey's grid has its true origin at 49°N, 2°W of a datum that lies about 100 m from WGS 84 there.
        var origin = Read("easting,northing\n400000,-100000", "coordinates=EPSG:27700").Layout!;
        Assert.Equal((-2.001, 49.001), (Math.Round(origin.X[0], 3), Math.Round(origin.Y[0], 3)));
        Assert.StartsWith("--coordinates must be degrees, plane or", Refusal(Madrid, "coordinates=EPSG:1"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("55°10.2'N", 55.17)]
    [InlineData("55° 10′ 12″ S", -55.17)]
    [InlineData("N 55 10,2", 55.17)]
    [InlineData("-0°30'00\"", -0.5)]
    [InlineData("55:10:12", 55.17)]
    [InlineData("55d10m12s", 55.17)]
    [InlineData("55-10-12W", -55.17)]
    [InlineData("-7.5e-05", -0.000075)]
    [InlineData("33.9s", -33.9)]
    [InlineData("55°61'N", null)]
    [InlineData("55.5°10'", null)]
    [InlineData("-5N", null)]
    [InlineData("2020-10-12", null)]
    [InlineData("N", null)]
    public void Angles_are_read_in_their_usual_spellings(string text, double? degrees) =>
        Assert.Equal(degrees, Angle.Parse(text) is { } angle ? Math.Round(angle.Degrees, 9) : null);
}
