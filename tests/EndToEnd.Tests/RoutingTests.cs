using System.Text.Json;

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
}
