using Coppice.Formats.Roads;

namespace Coppice.Formats.Tests.Roads;

public class ProfileTests
{
    /// <param name="speeds">Forward and backward, for a car, a bike and a walker.</param>
    [Theory]
    [InlineData("residential", "25/25 16/16 5/5")]
    [InlineData("residential oneway=yes", "25/0 16/0 5/5")]
    [InlineData("residential oneway=-1", "0/25 0/16 5/5")]
    [InlineData("residential oneway=yes oneway:bicycle=no", "25/0 16/16 5/5")]
    [InlineData("residential oneway=yes cycleway:left=opposite_lane", "25/0 16/16 5/5")]
    [InlineData("residential oneway=reversible", "0/0 0/0 5/5")]
    [InlineData("residential junction=roundabout", "25/0 16/0 5/5")]
    [InlineData("residential motor_vehicle:backward=no", "25/0 16/16 5/5")]
    [InlineData("motorway", "110/0 0/0 0/0")]
    [InlineData("motorway oneway=no", "110/110 0/0 0/0")]
    [InlineData("trunk motorroad=yes", "85/85 0/0 0/0")]
    [InlineData("primary maxspeed=10", "10/10 10/10 5/5")]
    [InlineData("primary maxspeed=signals", "60/60 18/18 5/5")]
    [InlineData("service access=private", "0/0 0/0 0/0")]
    [InlineData("service access=no foot=yes", "0/0 0/0 5/5")]
    [InlineData("service access=no vehicle=yes motor_vehicle=no motorcar=destination", "15/15 14/14 0/0")]
    [InlineData("service motor_vehicle=agricultural;delivery", "15/15 14/14 5/5")]
    [InlineData("footway access=yes", "0/0 0/0 5/5")]
    [InlineData("footway bicycle=yes", "0/0 8/8 5/5")]
    [InlineData("steps motorcar=yes bicycle=yes", "0/0 0/0 2.5/2.5")]
    [InlineData("service area=yes", "0/0 0/0 5/5")]
    [InlineData("construction", "0/0 0/0 0/0")]
    public void Tags_decide_who_goes_which_way_and_how_fast(string way, string speeds)
    {
        string[] words = way.Split(' ');
        Tags tags = [.. words[1..].Select(tag => (tag.Split('=')[0], tag.Split('=')[1]))];
        Assert.Equal(speeds, string.Join(' ', TravelProfile.All.Select(profile => profile.Of(words[0], tags))
            .Select(passage => FormattableString.Invariant($"{passage.Forward}/{passage.Backward}"))));
    }

    [Theory]
    [InlineData("50", 50)]
    [InlineData("50 km/h", 50)]
    [InlineData("30 mph", 48.28)]
    [InlineData("30mph", 48.28)]
    [InlineData("5 knots", 9.26)]
    [InlineData("70; 50", 50)]
    [InlineData("DE:urban", 50)]
    [InlineData("DE:zone30", 30)]
    [InlineData("GB:zone:20", 32.19)]
    [InlineData("GB:nsl_single", 96.56)]
    [InlineData("walk", 6)]
    [InlineData("none", 130)]
    [InlineData("0", -1)]
    [InlineData("variable", -1)]
    public void A_speed_limit_is_read_in_its_usual_spellings(string text, double speed) => Assert.Equal(speed, SpeedLimits.Parse(text) ?? -1, 2);

    [Fact]
    public void The_manual_lists_the_profiles_as_they_are()
    {
        using var table = new StreamReader(typeof(TravelProfile).Assembly.GetManifestResourceStream("profiles.tsv")!);
        var listed = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "roads.md"))
            .SkipWhile(line => !line.StartsWith("| `highway` |", StringComparison.Ordinal)).Skip(2).TakeWhile(line => line.Length > 0)
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1])
            .SelectMany(row => row[0].Split(", ").Select(name => string.Join('\t', [name.Trim('`'), .. row[1..]])));
        Assert.Equal(table.ReadToEnd().Trim().Split('\n').Skip(1).Order(), listed.Order());
    }
}
