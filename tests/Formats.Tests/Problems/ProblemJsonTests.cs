using Coppice.Formats.Problems;

namespace Coppice.Formats.Tests.Problems;

public class ProblemJsonTests
{
    [Fact]
    public void Every_option_comes_back_as_it_was_written()
    {
        string json = """
            {"shape":"tour","bounds":{"":5.5,"duration":"8h"},"any":true,"fleet":[{"bound":"9km","count":2}],"parts":3,"weight":"toll",
            "service":{"duration":"20min","":"stop"},"speed":"50km/h","depot":"007","algorithm":"exact","timeLimitSeconds":0.3,"iterations":10,
            "seed":-9007199254740993,"start":{"parts":[{"sites":["a"],"edges":[["a","b"]]}]}}
            """.ReplaceLineEndings("");
        var problem = ProblemJson.Read(json);
        Assert.Equal(new Quantity(8, Unit.Hours), problem.Bounds["duration"]);
        Assert.Equal("stop", problem.Service[Problem.MainWeight].Column);
        Assert.Equal(json, ProblemJson.Write(problem));
    }

    [Fact]
    public void The_options_for_routing_come_back_from_JSON_and_from_their_typed_texts()
    {
        string json = """
            {"shape":"path","capacities":{"demand":40,"stay":"2h"},"minimise":"total","depots":["a","b"],"perDepot":"vans","directed":true,
            "skipUnreachable":true}
            """.ReplaceLineEndings("");
        var problem = ProblemJson.Read(json);
        var typed = ProblemOptionList.All.Where(option => option.Show(problem).Any())
            .Aggregate(new Problem(), (sofar, option) => option.Parse!(sofar, [.. option.Show(problem)]));
        Assert.Equal([json, json], [ProblemJson.Write(problem), ProblemJson.Write(typed)]);
    }

    [Fact]
    public void A_start_keeps_its_depots_and_edge_ids()
    {
        const string Json = """{"start":{"parts":[{"depot":"d","sites":["a"],"edges":[["d","a"]],"edgeIds":["7"]}]}}""";
        Assert.Equal(Json, ProblemJson.Write(ProblemJson.Read(Json)));
    }

    [Theory]
    [InlineData("""{"capacities": 40, "perDepot": "2"}""", """{"capacities":{"demand":40},"perDepot":2}""")]
    [InlineData("""{"bounds": 500, "seed": null}""", """{"bounds":{"":500}}""")]
    [InlineData("""{"service": "5", "depot": 1}""", """{"service":{"":5},"depot":"1"}""")]
    [InlineData("""{"fleet": "900x2,300"}""", """{"fleet":[{"bound":900,"count":2},{"bound":300,"count":1}]}""")]
    [InlineData("""{"timeLimitSeconds": "2m"}""", """{"timeLimitSeconds":120}""")]
    [InlineData("""{"timeLimitSeconds": "250ms"}""", """{"timeLimitSeconds":0.25}""")]
    [InlineData("""{"iterations": 1e6, "shape": "Tree"}""", """{"iterations":1000000}""")]
    public void Short_forms_mean_the_long_ones(string given, string written) =>
        Assert.Equal(written, ProblemJson.Write(ProblemJson.Read(given)));

    [Theory]
    [InlineData("""{"bound": 5}""", "bound", "A problem has no option 'bound'")]
    [InlineData("""{"seed": 1, "seed": 2}""", "seed", "'seed' is given twice.")]
    [InlineData("""{"shape": "star"}""", "shape", "The shape must be tree, path, tour or district, not 'star'.")]
    [InlineData("""{"bounds": {"distance": "far"}}""", "bounds", "'far' is not a bound")]
    [InlineData("""{"bounds": [5]}""", "bounds", "'bounds' needs a number or a string")]
    [InlineData("""{"bounds": 1e999}""", "bounds", "'1e999' is not a bound")]
    [InlineData("""{"fleet": [{"bound": 5, "n": 2}]}""", "fleet", "Each entry of the fleet needs 'bound'")]
    [InlineData("""{"parts": 2.5}""", "parts", "The number of parts must be a whole number")]
    [InlineData("""{"parts": 3000000000}""", "parts", "The number of parts must be at most 2,147,483,647")]
    [InlineData("""{"any": "yes"}""", "any", "'any' must be true or false.")]
    [InlineData("""{"timeLimitSeconds": -1}""", "timeLimitSeconds", "The time limit must be a time from 0 to a year")]
    [InlineData("""{"timeLimitSeconds": "5km"}""", "timeLimitSeconds", "The time limit must be a time")]
    [InlineData("""{"start": {"parts": [{}]}}""", "start", "start: Part 1 has no list of 'sites'.")]
    [InlineData("[]", null, "The problem must be a JSON object")]
    public void A_mistake_names_its_option(string json, string? option, string message)
    {
        var error = Assert.Throws<InputException>(() => ProblemJson.Read(json));
        Assert.Equal(option, error.Option);
        Assert.StartsWith(message, error.Message, StringComparison.Ordinal);
    }
}
