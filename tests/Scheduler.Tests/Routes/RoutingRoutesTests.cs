using System.Net;
using System.Text.Json;

namespace Coppice.Scheduler.Tests.Routes;

[Collection(nameof(OpenServer))]
public sealed class RoutingRoutesTests(OpenServer server)
{
    private static readonly byte[] Shops = "id,x,y,demand,returns\nyard,0,0,0,0\na,3,0,6,-1\nb,4,0,6,\n"u8.ToArray();

    private ApiClient Api => server.Api;

    [Theory]
    [InlineData("""{"capacities": {"returns": 5}}""", "capacities", "Site 'a' has '-1'")]
    [InlineData("""{"bounds": {"demand": 5}}""", "bounds", "--capacity")]
    [InlineData("""{"bounds": 5, "depots": ["yard", "dock"]}""", "depots", "'dock'")]
    [InlineData("""{"bounds": 5, "directed": true}""", "directed", "paths and tours")]
    [InlineData("""{"bounds": 5, "capacities": 9, "algorithm": "path-min-k"}""", "algorithm", "takes no capacity")]
    public async Task A_mistake_is_a_bad_request_that_names_its_option(string problem, string option, string words)
    {
        var request = new JobRequest(await Api.UploadAsync(Shops), JsonElement.Parse(problem));

        var refusal = await Api.SendAsync(HttpMethod.Post, "jobs", request).IsProblemAsync(HttpStatusCode.BadRequest, words);

        Assert.Equal(option, refusal.GetProperty("option").GetString());
    }

    [Fact]
    public async Task A_sweep_varies_a_capacity_and_one_below_a_demand_has_no_cover()
    {
        var sweep = new Sweep
        {
            Instances = [await Api.UploadAsync(Shops)],
            Problem = Samples.Json(new { shape = "tour", depot = "yard", minimise = "total", algorithm = "exact" }),
            Capacities = [Samples.Json(5), Samples.Json(6), Samples.Json(new { demand = 12 })],
        };
        string batch = await Api.SubmitAsync(new BatchRequest { Sweep = sweep });
        await Api.BatchEndAsync(batch);

        var jobs = (await Api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}")).Items;
        Assert.Equal("infeasible", jobs[0].Summary!.Status);
        Assert.Equal([14, 8], jobs.Skip(1).Select(job => job.Summary!.TotalWeight));
        await Api.SendAsync(HttpMethod.Post, "batches", new BatchRequest { Sweep = sweep with { Capacities = [Samples.Json("lots")] } })
            .IsProblemAsync(HttpStatusCode.BadRequest, "sweep.capacities[0]: 'lots' is not a capacity");
    }
}
