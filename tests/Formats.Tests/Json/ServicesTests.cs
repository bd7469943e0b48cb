namespace Coppice.Formats.Tests.Json;

/// <summary>The answers of routers and map servers.</summary>
public class ServicesTests
{
    private const string Google = """
        {"destination_addresses": ["a", "b"], "origin_addresses": ["a", "b"], "status": "OK", "rows": [
         {"elements": [{"distance": {"value": 0}, "duration": {"value": 0}, "status": "OK"},
                       {"distance": {"text": "0.4 mi", "value": 700}, "duration": {"value": 70}, "status": "OK"}]},
         {"elements": [{"distance": {"value": 700}, "duration": {"value": 70}, "status": "OK"}, {"status": "ZERO_RESULTS"}]}]}
        """;

    [Theory]
    [InlineData(Google, "a b | distance 700 | duration 70", "m s")]
    [InlineData("""
        [{"originIndex": 1, "status": {}, "distanceMeters": 700, "duration": "70.5s", "condition": "ROUTE_EXISTS"},
         {"destinationIndex": 1, "distanceMeters": 700, "duration": "70s"}, {"duration": "0s"}]
        """, "1 2 | distance 700 | duration 70.5", "m s")]
    [InlineData("""
        [{"originIndex": 1, "destinationIndex": 0, "condition": "ROUTE_NOT_FOUND"}, {"originIndex": 0, "destinationIndex": 1, "duration": "7s"}]
        """, "1 2 | duration -", "s")]
    [InlineData("""
        {"sources_to_targets": [[{"distance": 0, "time": 0}, {"distance": 0.7, "time": 70}],
          [{"distance": 0.7, "time": 70}, {"distance": null, "time": null}]],
         "sources": [[{"lat": 1, "lon": 2}, {"lat": 3, "lon": 4}]], "units": "miles"}
        """, "1 2 | distance 0.7 | duration 70", "mi s")]
    [InlineData("""{"sources_to_targets": {"durations": [[0, 70], [70, 0]], "distances": [[0, 0.7], [0.7, 0]]}}""",
        "1 2 | duration 70 | distance 0.7", "s km")]
    [InlineData("""
        {"distances": [[0, 0.7], [0.7, 0]], "metadata": {"service": "matrix", "query": {"locations": [[1, 2], [3, 4]], "units": "km"}}}
        """, "1 2 | distance 0.7", "km")]
    [InlineData("""{"distances": [[0, 700], [700, 0]], "times": [[0, 70], [70, 0]], "info": {"took": 1}}""", "1 2 | distance 700 | time 70", "m s")]
    [InlineData("""{"a": {"a": 0, "b": 700}, "b": {"a": 700}}""", "a b | distance 700", "")]
    [InlineData("""{"a": {"b": 4, "c": 5}, "b": {"c": 6}}""", "a b c | distance 4 5 6", "")]
    [InlineData("""{"meta": {"v": 1}, "minutes": {"a": {"b": 7}, "b": {"a": 7}}}""", "a b | minutes 7", "min")]
    [InlineData("""{"a": {"b": {"km": 7, "name": "High St"}}, "b": {"c": {"km": 8}}, "c": {"d": {"km": 9}}}""", "a b c d | km 7 - - 8 - 9", "km")]
    [InlineData("""{"sites": ["NaN", "b", "c"], "matrix": [[0, NaN, 5], [4, 0, 6], [5, Infinity, 0]]}""", "NaN b c | distance - 5 -", "")]
    [InlineData("""{"sources": ["a", "b"], "matrix": [[0, 4], [4, 0]]}""", "1 2 | distance 4", "")]
    [InlineData("""[[0, null, null], [4, 0, null], [5, 6, 0]]""", "1 2 3 | distance 4 5 6", "")]
    [InlineData("""{"code": "Ok", "durations": [[0, null, null], [4, 0, null], [5, 6, 0]]}""", "1 2 3 | duration - - -", "s")]
    public void A_matrix_has_its_routers_units(string json, string meaning, string units)
    {
        var matrix = Read(json);
        Assert.Equal(meaning, Meaning(matrix));
        Assert.Equal(units, string.Join(' ', matrix.WeightColumns.Select(weight => Quantity.Symbol(weight.Unit))));
    }

    [Fact]
    public void NaN_is_understood_wherever_the_buffer_ends()
    {
        foreach (int padding in Enumerable.Range(65_510, 30))
            Assert.Equal("1 2 | distance -", Meaning(Read($"[[0,{new string(' ', padding)}Infinity],[NaN,0]]")));
    }

    [Fact]
    public void Only_a_routers_slightly_negative_cells_are_taken_for_zero()
    {
        var table = Read("""{"distances": [[0, -8.7], [-1, 0]], "code": "Ok"}""");
        Assert.Equal("1 2 | distance 0", Meaning(table));
        Assert.StartsWith("2 slightly negative cells read as zero", Assert.Single(table.Warnings), StringComparison.Ordinal);
        Assert.Contains("is negative (-870)", Refusal("""{"distances": [[0, -870], [1, 0]], "code": "Ok"}"""), StringComparison.Ordinal);
    }

    [Fact]
    public void A_VROOM_problem_with_a_matrix_says_how_ids_relate_to_its_indexes() => Assert.Equal(
        [
            "Sites are the matrix's rows from 1, so an id is the location_index plus 1, and not a job's id. Vehicles start or end at site 2.",
            "The problem's own limits are not applied: capacity and time_window.",
        ],
        Read("""
            {"vehicles": [{"id": 1, "start_index": 1, "capacity": [4]}], "jobs": [{"id": 7, "location_index": 0, "time_windows": [[0, 9]]}],
             "matrices": {"car": {"durations": [[0, 2], [2, 0]]}}}
            """).Warnings);

    [Fact]
    public void A_VROOM_problem_with_no_matrix_is_its_locations()
    {
        var sites = Read("""
            {"vehicles": [{"id": 1, "start": [4, 50], "end": [4, 50]}, {"id": 2, "start": [4, 50]}],
             "jobs": [{"id": 7, "location": [5, 51], "service": 300, "delivery": [2]}],
             "shipments": [{"amount": [1], "pickup": {"id": 7, "location": [6, 51]}, "delivery": {"id": 7, "location": [7, 51]}}]}
            """);
        Assert.Equal("start-1 4 50, 7 5 51, pickup-7 6 51, delivery-7 7 51", Places(sites));
        Assert.Equal(["0", "2", "1", "0"], Column(sites, "demand"));
        Assert.Equal((Unit.Seconds, "300"), (sites.SiteColumns[0].Unit, sites.SiteColumns[0].Values[1]));
    }

    [Theory]
    [InlineData("""
        {"features": [{"geometry": {"coordinates": [[5, 52], [6, 52]], "type": "MultiPoint"}}, {"geometry": {"type": "MultiPoint",
         "coordinates": [[7, 52]]}}]}
        """, "1_1 5 52, 1_2 6 52, 2 7 52")]
    [InlineData("""
        {"features": [{"geometry": {"type": "MultiPolygon",
         "coordinates": [[[[9, 50], [9.1, 50], [9, 50.1]]], [[[4, 51], [6, 51], [6, 53], [4, 53]]]]}}]}
        """, "1 5 52")]
    [InlineData("""
        {"features": [{"geometry": {"type": "LineString", "coordinates": [[5, 52], [6, 52]]}},
         {"geometry": {"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [7, 52]}]}}]}
        """, "2 7 52")]
    [InlineData("""{"type": "Feature", "id": "a", "geometry": {"type": "Point", "coordinates": [5, 52]}}""", "a 5 52")]
    [InlineData("""[{"type": "Feature", "geometry": {"type": "Point", "coordinates": [5, 52]}}]""", "1 5 52")]
    [InlineData("""{"type": "MultiPoint", "coordinates": [[5, 52], [6, 52]]}""", "1_1 5 52, 1_2 6 52")]
    [InlineData("""
        {"crs": {"properties": {"name": "EPSG:3857"}}, "features": [{"geometry": {"type": "Point", "coordinates": [5.5, 52]}}]}
        """, "1 5.5 52")]
    [InlineData("""
        {"features": [{"attributes": {"OBJECTID": 9}, "geometry": {"x": 556597.453966, "y": 6800125.454397}}],
         "spatialReference": {"wkid": 102100}}
        """, "9 5 52")]
    [InlineData("""
        {"features": [{"attributes": {"Name": "a"}, "geometry": {"rings": [[[4, 51], [4, 53], [6, 53], [6, 51]]],
         "spatialReference": {"wkid": 4326}}}]}
        """, "a 5 52")]
    [InlineData("""
        {"elements": [{"type": "node", "id": 9, "lat": 52, "lon": 5}, {"type": "way", "id": 9, "center": {"lat": 52, "lon": 6}, "nodes": [1]}]}
        """, "9 5 52, way/9 6 52")]
    [InlineData("""
        {"elements": [{"type": "way", "id": 8, "nodes": [1, 2, 3, 1], "tags": {"name": "Hall"}}, {"type": "node", "id": 1, "lat": 51, "lon": 4},
         {"type": "node", "id": 2, "lat": 51, "lon": 7}, {"type": "node", "id": 3, "lat": 54, "lon": 4, "tags": {"entrance": "yes"}}]}
        """, "way/8 5 52, 3 4 54")]
    public void Features_become_sites_on_the_globe(string json, string places)
    {
        var sites = Read(json);
        Assert.Equal(places, Places(sites));
        Assert.True(sites.Layout!.IsGeographic);
    }

    [Theory]
    [InlineData("""{"features": [{"properties": {"id": 3}, "geometry": {"type": "Point", "coordinates": [5, 52]}}]}""", "give --id-column id.")]
    [InlineData("""
        {"exceededTransferLimit": true, "spatialReference": {"wkid": 4326}, "features": [{"attributes": {}, "geometry": {"x": 5, "y": 52}}]}
        """, "the file says exceededTransferLimit.")]
    [InlineData("""{"elements": [{"id": 1, "lat": 52, "lon": 5}], "remark": "timed out"}""", "Overpass remarks 'timed out'.")]
    public void What_could_mislead_gets_a_warning(string json, string end) =>
        Assert.EndsWith(end, Assert.Single(Read(json).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("""{"origin_addresses": ["a"], "destination_addresses": ["b"], "rows": [{"elements": [{"distance": {"value": 7}}]}]}""",
        "f: The table's sources and destinations are different places")]
    [InlineData(
        """[{"originIndex": 0, "destinationIndex": 9999, "distanceMeters": 7}]""", "f: The table has 1 cell from 1 origin to 10,000 destinations")]
    [InlineData("""{"rows": [], "error_message": "No key", "status": "REQUEST_DENIED"}""", "f: This is a server's error: 'No key'.")]
    [InlineData("""{"error": {"code": 400, "message": "Invalid query"}}""", "f: This is a server's error: 'Invalid query'.")]
    [InlineData("{\"a\": {\"b\": 1},\n\"b\": {\"a\": \"far\"}}", "f, line 2: The weight from 'b' to 'a' is negative or no number.")]
    [InlineData("""{"elements": [{"type": "way", "id": 1, "nodes": [2], "tags": {"a": "b"}}]}""",
        "f, line 1: Element 1 has no position; end the query with 'out center'.")]
    [InlineData("""{"elements": [{"type": "node", "id": 1, "lat": "n/a", "lon": 5}]}""", "f, line 1: Element 1 needs a longitude and a latitude")]
    [InlineData("""{"elements": [{"type": "knot", "id": 1}]}""", "f, line 1: Element 1 has no position")]
    [InlineData("""{"features": [{"attributes": {}, "geometry": {"x": "n/a", "y": 5}}]}""", "f, line 1: Feature 1 needs a longitude")]
    [InlineData("""{"vehicles": [{"id": 1, "start": [null, 50]}]}""", "f, line 1: The start of vehicle '1' needs a longitude")]
    public void An_answer_that_cannot_be_used_is_refused_with_its_cause(string json, string message) =>
        Assert.StartsWith(message, Refusal(json), StringComparison.Ordinal);
}
