using System.Text.Json;
using Coppice.Formats;

namespace Coppice.EndToEnd.Tests;

public sealed class RoutingTests(SharedCluster shared)
{
    [Theory]
    [InlineData("examples/deliveries.csv", """
        {"shape": "tour", "depots": ["north", "south"], "perDepot": "vans", "capacities": 40, "bounds": "45km", "skipUnreachable": true,
            "minimise": "total", "iterations": 2000}
        """)]
    [InlineData("tests/Cli.Tests/Cases/one-way-streets.csv", """{"shape": "tour", "parts": 1, "directed": true, "iterations": 100}""")]
    public async Task The_cluster_gives_the_local_result(string path, string json)
    {
        var (api, problem) = (shared.Cluster.Api, JsonElement.Parse(json));
        byte[] file = File.ReadAllBytes(Repository.PathOf(path));

        var job = await api.JobEndAsync(await api.SubmitAsync(await api.UploadAsync(file), problem));

        Assert.InRange(job.Summary!.Count, 1, 6);
        Assert.True(Results.AreSame(Results.SolveLocally(Samples.Read(file), problem), await api.GetAsync<JsonElement>($"jobs/{job.Id}/result")));
    }

    [Fact]
    public async Task One_upload_of_roads_serves_stops_for_each_mode_of_travel()
    {
        var api = shared.Cluster.Api;
        var problem = JsonElement.Parse("""{"shape": "tour", "depot": "yard", "parts": 2, "iterations": 500}""");
        string map = Repository.PathOf("examples/town.osm"), stops = Repository.PathOf("examples/town-stops.csv");
        string roads = await api.UploadAsync(File.ReadAllBytes(map), "town.osm");
        foreach (string travel in (string[])["car", "foot"])
        {
            string instance = await api.UploadAsync(File.ReadAllBytes(stops), "stops.csv", $"&roads={roads}&travel={travel}");
            var job = await api.JobEndAsync(await api.SubmitAsync(instance, problem));

            var local = InstanceReader.Read(stops, new ReadOptions { Roads = InstanceReader.Read(map), Travel = travel });
            Assert.True(Results.AreSame(Results.SolveLocally(local, problem), await api.GetAsync<JsonElement>($"jobs/{job.Id}/result")));
        }
    }
}
