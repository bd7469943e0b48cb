using System.Text;
using Coppice.Formats;
using Coppice.Formats.Problems;
using Coppice.Scheduler.Dashboard.Forms;
using Coppice.Solvers;

namespace Coppice.Dashboard.Tests.Forms;

public sealed class ProblemFormTests
{
    private static readonly Instance Towns = Samples.Read("id,lat,lon,stay\na,50,1,0\nb,50.1,1,2\nc,50,1.2,1\n"u8.ToArray());

    [Theory]
    [InlineData("""{"bounds":{"distance":"12km","sites":2},"any":true,"timeLimitSeconds":0.5}""")]
    [InlineData("""{"shape":"tour","bounds":{"duration":"8h"},"service":{"duration":"stay"},"speed":"30mph","depot":"a"}""")]
    [InlineData("""{"fleet":[{"bound":"9km","count":2},{"bound":5,"count":1}],"service":{"":"100m"},"iterations":10,"seed":3}""")]
    [InlineData("""{"fleet":[{"bound":"30km","count":3}],"parts":2}""")]
    [InlineData("""{"parts":2,"weight":"duration","speed":40}""")]
    [InlineData("""{"shape":"path","bounds":{"distance":"3mi"},"algorithm":"exact"}""")]
    [InlineData("""{"shape":"tour","capacities":{"stay":2},"minimise":"total","depots":["a","b"],"perDepot":1,"directed":true}""")]
    [InlineData("""{"parts":2,"minimise":"total"}""")]
    [InlineData("""{"parts":2,"weight":"stay","depot":"a","skipUnreachable":true}""")]
    public void A_form_filled_in_from_a_problem_reads_back_as_that_problem(string json)
    {
        var sweep = new ProblemFormReader(ProblemForm.Of(Towns, ProblemJson.Read(json))).Read("towns");
        Assert.Equal(json, sweep?.Problem?.GetRawText());
    }

    [Theory]
    [InlineData("", "bound-0", "at least one bound")]
    [InlineData("goal=total", "bound-0", "at least one bound")]
    [InlineData("bound-0=1,200", "bound-0", "'1,200' is not a bound")]
    [InlineData("bound-0=5, 3h", "bound-0", "which is in km")]
    [InlineData("bound-0=5&bound-1=0", "bound-1", "whole number from 1")]
    [InlineData("bound-2=8h", "speed", "needs a speed")]
    [InlineData("bound-2=8h&speed=fast", "speed", "not a speed")]
    [InlineData("bound-0=5, 6&bound-1=1; 2", "bounds", "Only one bound")]
    [InlineData("capacities=stay=lots", "capacities", "not a capacity")]
    [InlineData("capacities=stay=1, 2; lat=3, 4", "capacities", "Only one capacity")]
    [InlineData("bound-0=5&depot=a&perDepot=0", "perDepot", "whole number from 1")]
    [InlineData("goal=parts", "parts", "how many")]
    [InlineData("goal=fleet&fleet=9x", "fleet", "not part of a fleet")]
    [InlineData("bound-0=5&timeLimitSeconds=soon", "timeLimitSeconds", "not a time limit")]
    public void An_error_goes_to_its_own_field(string typed, string field, string words)
    {
        var form = Typed(typed);
        Assert.Null(new ProblemFormReader(form).Read("towns"));
        Assert.Equal(field, Assert.Single(form.Errors).Key);
        Assert.Contains(words, form.Errors[field], StringComparison.Ordinal);
    }

    [Fact]
    public void Only_the_chosen_goal_counts_and_its_values_make_a_sweep()
    {
        Assert.NotNull(new ProblemFormReader(Typed("bound-0=5&parts=nonsense&fleet=nonsense")).Read("towns"));

        var sweep = new ProblemFormReader(Typed("goal=parts&parts=1, 2,")).Read("towns");
        Assert.Equal([1, 2], sweep?.Parts);
    }

    [Fact]
    public void Several_values_of_a_capacity_make_a_sweep() => Assert.Equal(
        ["""{"stay":"2"}""", """{"stay":"3"}"""],
        new ProblemFormReader(Typed("capacities=stay=2, 3")).Read("towns")?.Capacities?.Select(entry => entry.GetRawText()));

    [Fact]
    public void A_depot_with_a_comma_in_its_id_is_one_depot()
    {
        var instance = Samples.Read("id,x,y\n\"Yard, north\",0,0\nb,1,1\n"u8.ToArray());
        var form = new ProblemForm(instance, new() { ["bound-0"] = "5", ["depot"] = "Yard, north" });
        Assert.Equal("Yard, north", new ProblemFormReader(form).Read("yards")?.Problem?.GetProperty("depot").GetString());
    }

    [Theory]
    [InlineData("priority=high", "priority", "from -100 to 100")]
    [InlineData("priority=101", "priority", "from -100 to 100")]
    [InlineData("startAt=tomorrow", "startAt", "a date and a time")]
    [InlineData("startAt=2101-01-01T09:00&timeZone=Mars/Tharsis", "timeZone", "no time zone")]
    [InlineData("startAt=2030-03-31T02:30&timeZone=Europe/Paris", "startAt", "clocks skip")]
    [InlineData("startAt=2101-01-01T09:00&cron=0 0 * * *", "startAt", "not both")]
    public void A_bad_time_or_priority_names_its_field(string typed, string field, string words)
    {
        var refusal = Assert.Throws<Scheduler.Refusal>(() => Timing.Read(Typed(typed)));
        Assert.Equal(field, refusal.Option);
        Assert.Contains(words, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_hint_on_roads_joins_the_stops_and_not_the_junctions()
    {
        const string map = "wkt\n\"LINESTRING (3 54, 3 54.01)\"\n\"LINESTRING (3 54.01, 3 54.02)\"\n\"LINESTRING (3 54.01, 3.5 54.01)\"\n";
        static Instance Read(string text, ReadOptions options) =>
            InstanceReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "file.csv", options);
        var roads = Read(map, new() { Format = "roads", Coordinates = "degrees" });
        var stops = Read("id,lat,lon\na,54,3\nb,54.02,3\n", new() { Roads = roads });
        Assert.StartsWith("Joining all the sites takes 2.2", new ProblemForm(stops, []).Bound("distance").Hint, StringComparison.Ordinal);
    }

    private static ProblemForm Typed(string fields) => new(Towns, fields.Split('&', StringSplitOptions.RemoveEmptyEntries)
        .Select(field => field.Split('=', 2)).ToDictionary(field => field[0], field => field[1]));
}
