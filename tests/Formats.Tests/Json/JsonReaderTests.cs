namespace Coppice.Formats.Tests.Json;

public class JsonReaderTests
{
    private const string Point = """ "geometry": {"type": "Point", "coordinates": """;

    [Theory]
    [InlineData("""{"matrices": {"Fuel": [[0, 2], [3, 0]]}, "sites": ["a", 7]}""", "a 7 | Fuel 3")]
    [InlineData("""{"sites": [{"name": "a"}, {"name": "\u00e9"}], "matrix": [[0, "2"], [2, 0]]}""", "a é | distance 2")]
    [InlineData("[[0, null], [2, 0]]", "1 2 | distance -")]
    [InlineData(
        """{"durations": [[0, 2], [2, 0]], "distances": [[0, 0], [0, 0]], "code": "Ok", "fallback_speed_cells": [[0, 1]]}""",
        "1 2 | duration 2 | distance 0")]
    [InlineData("""{"vehicles": [{"id": 1}], "matrices": {"car": {"durations": [[0, 2], [2, 0]], "costs": [[0, 5], [5, 0]]}}}""",
        "1 2 | duration 2 | cost 5")]
    [InlineData("""{"matrices": {"car": {"durations": [[0, 2], [2, 0]]}, "bike": {"durations": [[0, 9], [9, 0]]}}}""",
        "1 2 | car.duration 2 | bike.duration 9")]
    [InlineData("""{"matrix": [[0, 2], [2, 0]], "vehicles": []}""", "1 2 | duration 2")]
    [InlineData("""{"data": {"time_windows": [[0, 5], [7, 12]], "distance_matrix": [[0, 2], [2, 0]]}}""", "1 2 | distance 2")]
    [InlineData("""{"locations": [[1, 2], [3, 4], [5, 6]], "effort": [[0, 2], [2, 0]], /* a comment */}""", "1 2 | effort 2")]
    [InlineData("""{"sites": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 3, "y": 4}]}""", "a b | distance 5")]
    [InlineData("""[{"source": "a", "target": "b", "weight": 2}]""", "a b | weight 2")]
    public void Matrices_and_records_are_found_under_the_keys_that_programs_use(string json, string meaning) =>
        Assert.Equal(meaning, Meaning(Read(json)));

    [Fact]
    public void An_OSRM_table_has_seconds_metres_and_places()
    {
        var table = Read(Specimens.Documents["osrm"]);
        Assert.Equal([Unit.Seconds, Unit.Metres], table.WeightColumns.Select(weight => weight.Unit));
        Assert.Equal([52.51, 52.52], table.Layout!.Y);
        Assert.Equal("1 2 | duration 70", Meaning(Read(Specimens.Documents["osrm"], "weight-columns=durations")));
    }

    [Fact]
    public void GeoJson_points_mean_what_the_same_table_does()
    {
        var points = Read(Specimens.Documents["geojson"]);
        Assert.Equal(Meaning(Read("id,lat,lon\nMühle,47.5,8.25\n2,46.8,9.5")), Meaning(points));
        Assert.Equal(["5", ""], Assert.Single(points.SiteColumns).Values);
    }

    [Fact]
    public void A_fault_far_into_a_file_is_reported_on_its_own_line()
    {
        string features = string.Concat(Enumerable.Repeat($$$"""{{{{Point}}} [1, 2]}},""" + "\n", 9000));
        Assert.StartsWith("f, line 9002: Feature 9001 has no geometry", Refusal($"{{\"features\": [\n{features}{{}}]}}"),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{\"matrices\": {\"d\": [[0, 1],\n[1]]}}", "f, line 2: The matrix 'd' is ragged: row 2 has 1 value, not 2.")]
    [InlineData("{\"matrices\": {\"d\": [[0, 1],\n[-1, 0]]}}", "f, line 2: The matrix 'd', in row 2 and column 1, is negative (-1).")]
    [InlineData("[[0, 1e999], [1, 0]]",
        "f, line 1: The matrix 'distance', in row 1 and column 2, is '1e999', which is not a finite number.")]
    [InlineData("""{"durations": [[0, 1, 2]]}""", "f, line 1: The matrix 'duration' is not square: it has 3 columns but 1 row.")]
    [InlineData("""{"matrices": {"a": [[0]], "b": [[0, 1], [1, 0]]}}""", "f, line 1: The matrix 'b' has 2 rows, but 'a' has 1.")]
    [InlineData("""{"matrices": {"a": [[0]], "b": []}}""", "f, line 1: The matrix 'b' must be a list of rows.")]
    [InlineData("""{"matrices": {"a": [[0]], "a": [[0]]}}""", "f: Two weights are called 'a'")]
    [InlineData("""{"sites": ["a"], "matrix": [[0, 1], [1, 0]]}""", "f, line 1: 'sites' has 1 id, but the matrices have 2 rows.")]
    [InlineData(
        "{\"sites\": [\"a\",\n\"a\"], \"matrix\": [[0, 1], [1, 0]]}", "f, line 2: The id 'a' is repeated; it is also on line 1.")]
    [InlineData("""{"code": "TooBig", "message": "Too many"}""", "f: This is OSRM's error 'TooBig': 'Too many'.")]
    [InlineData("""{"durations": [[0]], "sources": [{"location": [1, 2]}], "destinations": [{"location": [3, 4]}]}""",
        "f: The table's sources and destinations are different")]
    [InlineData("""{"jobs": []}""", "f: The JSON has no square matrix")]
    [InlineData("[[0, 1],\n[1, 0]", "f, line 2: The JSON is broken")]
    [InlineData("[[0]] [[0]]", "f, line 1: The JSON is broken")]
    [InlineData("""{"features": [{"geometry": {"type": "Circle", "coordinates": [1, 2]}}]}""",
        "f, line 1: Feature 1 is a 'Circle', which is no type of geometry.")]
    [InlineData("""{"features": [{""" + Point + "[37.8, -122.4]}}]}",
        "f, line 1: Feature 1: The latitude -122.4 is not within -90 to 90: latitude and longitude look swapped.")]
    [InlineData("""{"features": [{""" + Point + "[1, null]}}]}", "f, line 1: Feature 1 needs a longitude and a latitude")]
    public void Broken_JSON_is_refused_with_its_line_and_cause(string json, string message) =>
        Assert.StartsWith(message, Refusal(json), StringComparison.Ordinal);
}
