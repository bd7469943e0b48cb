using System.Net;
using System.Text.Json;

namespace Coppice.Scheduler.Tests.Routes;

[Collection(nameof(OpenServer))]
public sealed class JobRoutesTests(OpenServer server)
{
    private ApiClient Api => server.Api;

    [Fact]
    public async Task A_fanned_out_job_gives_the_local_result_in_every_format()
    {
        byte[] file = Samples.Points(3_000);
        string job = await Api.SubmitAsync(await Api.UploadAsync(file, "farm.csv"), Samples.PathMinK(300));

        Assert.True(
            await Api.JobEndAsync(job) is { State: JobState.Succeeded, Name: "farm.csv", Batch: null, Summary.Status: "feasible" });

        Assert.True(Results.AreSame(Results.SolveLocally(Samples.Read(file), Samples.PathMinK(300)),
            await Api.GetAsync<JsonElement>($"jobs/{job}/result")));
        Assert.Contains("s2999", await Api.TextAsync($"jobs/{job}/result?format=csv"), StringComparison.Ordinal);
        Assert.Contains("<svg", await Api.TextAsync($"jobs/{job}/result?format=svg"), StringComparison.Ordinal);
        Assert.StartsWith("PK", await Api.TextAsync($"jobs/{job}/result?format=xlsx"), StringComparison.Ordinal);
        await Api.SendAsync(HttpMethod.Get, $"jobs/{job}/result?format=gpx").IsProblemAsync(HttpStatusCode.BadRequest, "latitudes");
        await Api.SendAsync(HttpMethod.Get, $"jobs/{job}/result?format=pdf").IsProblemAsync(HttpStatusCode.BadRequest, "pdf");
        var page = await Api.GetAsync<Page<TaskInfo>>($"jobs/{job}/tasks?limit=2");
        var rest = await Api.GetAsync<Page<TaskInfo>>($"jobs/{job}/tasks?cursor={page.Next}");
        Assert.Equal(await Api.TasksAsync(job), [.. page.Items, .. rest.Items]);
    }

    [Fact]
    public async Task The_same_file_is_stored_once()
    {
        Assert.Equal(server.Instance, await Api.UploadAsync(Samples.Points(50), "copy.csv"));
        Assert.True(await Api.GetAsync<InstanceInfo>($"instances/{server.Instance}") is
        {
            Name: "points.csv",
            Sites: 50, Weights: ["distance"]
        });
    }

    [Theory]
    [InlineData("instances?name=bad.csv", "x,y\n1,2\n3,oops\n", "bad.csv")]
    [InlineData("instances?name=a.csv&skip-bad-rows", "x,y\n3,oops\n", "No other row can be read")]
    [InlineData("instances?name=a.csv&colour=red", "x,y\n1,2\n", "colour")]
    [InlineData("instances?name=a%00b", "x,y\n1,2\n", "control characters")]
    [InlineData("jobs", "", "not valid JSON")]
    [InlineData("jobs", "[]", "must be a JSON object")]
    [InlineData("jobs", """{"instance": "ID", "problem": {""", "not valid JSON")]
    [InlineData("jobs", """{"instance": "ID"}""", "'problem' is missing")]
    [InlineData("jobs", """{"problem": {"bounds": 5}}""", "'instance' is missing")]
    [InlineData("jobs", """{"instance": "x\u0000", "problem": {"bounds": 5}}""", "There is no instance")]
    [InlineData("jobs", """{"instance": "ID", "problem": {}}""", "No bound is given")]
    [InlineData("jobs", """{"instance": "ID", "problem": {"bounds": 5, "colour": 1}}""", "colour")]
    [InlineData("jobs", """{"instance": "ID", "problem": {"bounds": 5}, "colour": 1}""", "colour: this request has no such field")]
    [InlineData("jobs", """{"instance": "ID", "instance": "ID", "problem": {"bounds": 5}}""", "given twice")]
    [InlineData(
        "jobs", """{"instance": "ID", "problem": {"bounds": 5}, "priority": "high"}""", "priority: the value is of the wrong kind")]
    [InlineData(
        "jobs", """{"instance": "ID", "problem": {"bounds": 5, "algorithm": "path-min-k"}, "priority": 101}""", "from -100 to 100")]
    [InlineData("batches", """{"jobs": []}""", "at least one")]
    [InlineData("batches", """{"jobs": [null]}""", "jobs[0]: 'instance' is missing")]
    [InlineData("batches", """{"jobs": [{"instance": 5}]}""", "jobs[0].instance")]
    [InlineData("batches", """{"sweep": {"instances": null}}""", "sweep.instances is empty")]
    [InlineData("batches", """{"sweep": {"instances": ["ID"], "bounds": [5, "far"]}}""", "sweep.bounds[1]")]
    [InlineData("batches", """{"sweep": {"instances": ["ID"], "bounds": [5], "algorithms": ["path-min-k", "magic"]}}""",
        "jobs[1] of the sweep")]
    [InlineData("schedules", """{"cron": "often", "batch": {}}""", "five fields")]
    [InlineData("schedules", """{"cron": "0 0 * * *", "timeZone": "Mars/Olympus", "batch": {}}""", "no time zone")]
    [InlineData("schedules", """{"cron": "0 0 * * *", "batch": {"jobs": [{"instance": "ID", "problem": {}}]}}""", "jobs[0]: No bound")]
    public async Task A_bad_request_is_told_why_and_stores_no_job(string route, string body, string detail)
    {
        string newest = await Api.TextAsync("jobs?limit=1&state=queued");

        await Api.SendAsync(HttpMethod.Post, route, body.Replace("ID", server.Instance, StringComparison.Ordinal))
            .IsProblemAsync(HttpStatusCode.BadRequest, detail);

        Assert.Equal(newest, await Api.TextAsync("jobs?limit=1&state=queued"));
    }

    [Theory]
    [InlineData("jobs/j999-0", 404)]
    [InlineData("jobs/j99999999999999999999-0/trace", 404)]
    [InlineData("jobs/b1/tasks", 404)]
    [InlineData("batches/b999/results", 404)]
    [InlineData("instances/none", 404)]
    [InlineData("nothing", 404)]
    [InlineData("jobs?limit=0", 400)]
    [InlineData("jobs?limit=many", 400)]
    [InlineData("jobs?state=1", 400)]
    [InlineData("batches?cursor=x", 400)]
    public Task A_bad_address_gets_problem_details(string route, int status) =>
        Api.SendAsync(HttpMethod.Get, route).IsProblemAsync((HttpStatusCode)status);

    [Fact]
    public async Task A_key_repeats_its_answer_and_is_refused_for_another_request()
    {
        var job = new JobRequest(server.Instance, Samples.PathMinK(500));
        var first = await Api.PostAsync<Submitted>("jobs", job, "one");

        Assert.Equal(first, await Api.PostAsync<Submitted>("jobs", job, "one"));
        await Api.SendAsync(HttpMethod.Post, "jobs", job with { Priority = 1 }, ("Idempotency-Key", "one"))
            .IsProblemAsync(HttpStatusCode.UnprocessableEntity);
        await Api.SendAsync(HttpMethod.Post, $"jobs/{first.Id}/retry", null, ("Idempotency-Key", "one"))
            .IsProblemAsync(HttpStatusCode.UnprocessableEntity);
        await Api.JobEndAsync(first.Id);
    }

    [Fact]
    public async Task The_openapi_document_describes_the_bodies()
    {
        var document = await Api.GetAsync<JsonElement>("/openapi/v1.json");

        var schemas = document.GetProperty("components").GetProperty("schemas");
        Assert.True(schemas.GetProperty("BatchJob").GetProperty("properties").GetProperty("problem")
            .GetProperty("properties").TryGetProperty("bounds", out _));
        Assert.Contains("Idempotency-Key", document.GetProperty("paths").GetProperty("/api/v1/batches")
            .GetProperty("post").GetRawText(), StringComparison.Ordinal);
    }
}
